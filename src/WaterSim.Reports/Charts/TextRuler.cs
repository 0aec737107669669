using OxyPlot;

namespace WaterSim.Reports.Charts;

/// <summary>
/// Measures labels by Helvetica's widths, rounded up. OxyPlot's own measure is far too narrow for digits, so axis
/// titles would overlap them.
/// </summary>
internal sealed class TextRuler() : PdfRenderContext(1, 1, OxyColors.White)
{
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
    {
        string[] lines = (text ?? "").Split('\n');
        return new OxySize(fontSize * lines.Max(line => line.Sum(Ems)), 1.1 * fontSize * lines.Length);
    }

    private static double Ems(char letter) =>
        letter switch
        {
            ' ' or ',' or '.' or 'i' or 'j' or 'l' or 'f' or 't' or 'I' => 0.28,
            '-' or '(' or ')' or 'r' or '"' => 0.36,
            'm' or 'w' or 'M' or 'W' or '%' or '@' or > '\u2000' => 1,
            _ => char.IsUpper(letter) ? 0.75 : 0.58,
        };
}
