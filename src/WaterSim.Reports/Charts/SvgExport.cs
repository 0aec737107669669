using System.Security.Cryptography;
using System.Text;
using OxyPlot;

namespace WaterSim.Reports.Charts;

/// <summary>Turns a plot into an SVG element that scales with its page, and can share it with others.</summary>
internal static class SvgExport
{
    private const string OpeningTag = "<svg";
    private const int HashBytesInName = 6;

    public static string Of(PlotModel plot, int width, int height)
    {
        string exported = SvgExporter.ExportToString(plot, width, height, isDocument: false, new TextRuler());
        if (plot.GetLastPlotException() is { } failure)
            throw new InvalidOperationException("A chart could not be drawn.", failure);

        // Every chart numbers its clip paths from 1, and a page holds many.
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(exported));
        string clipName = $"clip{Convert.ToHexStringLower(hash, 0, HashBytesInName)}-";

        string element = exported[exported.IndexOf(OpeningTag, StringComparison.Ordinal)..];
        return element
            .Replace("id=\"clipPath", $"id=\"{clipName}")
            .Replace("url(#clipPath", $"url(#{clipName}")
            .Insert(OpeningTag.Length, $" viewBox=\"0 0 {width} {height}\"");
    }
}
