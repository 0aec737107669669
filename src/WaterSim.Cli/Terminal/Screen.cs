using WaterSim.Core.Input;
using WaterSim.Documents.Writing;

namespace WaterSim.Cli.Terminal;

/// <summary>
/// Answers go to standard output; progress, warnings and errors to standard error. Users' text is never markup.
/// </summary>
internal static class Screen
{
    /// <summary>Standard output, even after <see cref="DivertLibraries"/>.</summary>
    public static TextWriter Output { get; } = Console.Out;

    /// <summary>With <c>--quiet</c>, only answers, warnings and errors are written.</summary>
    public static bool Quiet { get; set; }

    public static bool IsInteractive =>
        !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    private static bool HasColour =>
        IsInteractive && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));

    /// <summary>Sends what libraries print to standard error, so that standard output holds the answer alone.</summary>
    public static void DivertLibraries()
    {
        Output.Flush();
        Console.SetOut(Console.Error);
    }

    public static void Line(string text = "") => Output.WriteLine(Diagnostic.Printable(text));

    public static void Json<T>(T document) => Output.Write(ResultJson.Write(document));

    /// <summary>Aligned columns: the first <paramref name="textColumns"/> to the left, the rest to the right.</summary>
    public static void Table(
        IReadOnlyList<string> columns,
        IEnumerable<IReadOnlyList<string>> rows,
        int textColumns = 1
    )
    {
        IReadOnlyList<string>[] all = [columns, .. rows];
        int[] widths = [.. columns.Select((_, i) => all.Max(row => row[i].Length))];
        foreach (var row in all)
            Line(
                (
                    "  "
                    + string.Join(
                        "   ",
                        row.Select((cell, i) => i < textColumns ? cell.PadRight(widths[i]) : cell.PadLeft(widths[i]))
                    )
                ).TrimEnd()
            );
    }

    /// <summary>Progress and other remarks.</summary>
    public static void Note(string text)
    {
        if (!Quiet)
            Console.Error.WriteLine(Diagnostic.Printable(text));
    }

    public static void Warning(string text) => Report(Diagnostic.Warning(null, text));

    public static void Report(params IEnumerable<Diagnostic> diagnostics)
    {
        foreach (var diagnostic in diagnostics)
        {
            string text = diagnostic.ToString();
            if (HasColour)
            {
                (string word, int colour) = diagnostic.Severity == Severity.Error ? ("error:", 31) : ("warning:", 33);
                int at = text.IndexOf(word, StringComparison.Ordinal);
                text = $"{text[..at]}\e[1;{colour}m{word}\e[0m{text[(at + word.Length)..]}";
            }

            Console.Error.WriteLine(text);
        }
    }
}
