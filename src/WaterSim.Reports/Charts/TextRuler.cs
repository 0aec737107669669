using OxyPlot;

namespace WaterSim.Reports.Charts;

/// <summary>
/// Measures labels by Helvetica's widths, rounded up. OxyPlot's own measure is far too narrow for digits, so axis
/// titles would overlap them.
/// </summary>
internal sealed class TextRuler() : PdfRenderContext(1, 1, OxyColors.White)
{
    private const double LineSpacing = 1.1;

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
    {
        string[] lines = (text ?? "").Split('\n');
        double width = fontSize * lines.Max(line => line.Sum(WidthInEms));
        double height = LineSpacing * fontSize * lines.Length;
        return new OxySize(width, height);
    }

    private static double WidthInEms(char letter) =>
        letter switch
        {
            ' ' or ',' or '.' or 'i' or 'j' or 'l' or 'f' or 't' or 'I' => 0.28,
            '-' or '(' or ')' or 'r' or '"' => 0.36,
            'm' or 'w' or 'M' or 'W' or '%' or '@' => 1,

            // Dashes, symbols and the scripts of East Asia.
            > '\u2000' => 1,
            _ => char.IsUpper(letter) ? 0.75 : 0.58,
        };
}
