using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace WaterSim.Cli.Tests.Recorded;

/// <summary>
/// Holds a result folder to its record in <c>Recorded/Results</c>: a hash of each data file, and the report's text. To
/// accept a change, read the <c>.received.txt</c> file that the failure leaves, and rename it to <c>.verified.txt</c>.
/// </summary>
internal static partial class RecordedResult
{
    public static async Task VerifyAsync(string name, string folder)
    {
        var record = new StringBuilder();
        var dataFiles = Directory.GetFiles(folder, "*.csv").Append(Path.Combine(folder, "result.json"));
        foreach (string file in dataFiles.Order(StringComparer.Ordinal))
            record.Append($"{Hash(file)}  {Path.GetFileName(file)}\n");
        record.Append('\n').Append(TextOf(await File.ReadAllTextAsync(Path.Combine(folder, "report.html"))));

        await Verifier.Verify(record.ToString()).UseDirectory("Results").UseFileName(name).DisableDiff();
    }

    /// <summary>A report without its last section, which has the times of the run.</summary>
    public static string WithoutTimes(string report) =>
        report[..report.IndexOf("To repeat this", StringComparison.Ordinal)];

    private static string Hash(string file) => Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(file)))[..16];

    private static string TextOf(string report)
    {
        string prose = DrawingOrCode().Replace(WithoutTimes(report), "");
        string cells = CellEnd().Replace(prose.ReplaceLineEndings(" "), " | ");
        string text = WebUtility.HtmlDecode(Tag().Replace(BlockEnd().Replace(cells, "\n"), ""));
        var lines = text.Split('\n').Select(line => Spaces().Replace(line, " ").Trim(' ', '|'));
        return string.Join('\n', lines.Where(line => line.Length > 0));
    }

    [GeneratedRegex(@"<(svg|style|script|title)\b.*?</\1>", RegexOptions.Singleline)]
    private static partial Regex DrawingOrCode();

    [GeneratedRegex("</(td|th|dt)>")]
    private static partial Regex CellEnd();

    [GeneratedRegex(@"</(h\d|p|li|tr|dd|figcaption|summary|pre)>")]
    private static partial Regex BlockEnd();

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex Tag();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
