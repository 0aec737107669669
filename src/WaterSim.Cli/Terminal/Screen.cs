using WaterSim.Core.Input;
using WaterSim.Documents.Writing;

namespace WaterSim.Cli.Terminal;

/// <summary>
/// Answers go to standard output; progress, warnings and errors to standard error. Users' text is never markup.
/// </summary>
internal static class Screen
{
    // A terminal's escape codes.
    private const string BoldRed = "\e[1;31m";
    private const string BoldYellow = "\e[1;33m";
    private const string Plain = "\e[0m";

    /// <summary>
    /// Standard output, even after <see cref="DivertLibraries"/>. A test may put its own in its place.
    /// </summary>
    public static TextWriter Output { get; set; } = Console.Out;

    /// <summary>Standard error. A test may put its own in its place.</summary>
    public static TextWriter Error { get; set; } = Console.Error;

    /// <summary>With <c>--quiet</c>, only answers, warnings and errors are written.</summary>
    public static bool Quiet { get; set; }

    public static bool IsInteractive =>
        Error == Console.Error && !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    private static bool HasColour =>
        IsInteractive && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));

    /// <summary>Sends what libraries print to standard error, so that standard output holds the answer alone.</summary>
    public static void DivertLibraries()
    {
        Output.Flush();
        if (Console.Out == Output)
            Console.SetOut(Error);
    }

    public static void Line(string text = "") => Output.WriteLine(Diagnostic.Printable(text));

    public static void Json<T>(T document) => Output.Write(ResultJson.Write(document));

    /// <summary>A command's answer: as JSON, or else as <paramref name="show"/> puts it for people.</summary>
    public static void Answer<T>(T answer, bool asJson, Action<T> show)
    {
        if (asJson)
            Json(answer);
        else
            show(answer);
    }

    /// <summary>Aligned columns: the first <paramref name="textColumns"/> to the left, the rest to the right.</summary>
    public static void Table(
        IReadOnlyList<string> columns,
        IEnumerable<IReadOnlyList<string>> rows,
        int textColumns = 1
    )
    {
        IReadOnlyList<string>[] all = [columns, .. rows];
        int[] widths = [.. columns.Select((_, column) => all.Max(row => row[column].Length))];
        foreach (var row in all)
        {
            string cells = string.Join("   ", row.Select(Pad));
            Line($"  {cells}".TrimEnd());
        }

        string Pad(string cell, int column) =>
            column < textColumns ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]);
    }

    /// <summary>Progress and other remarks.</summary>
    public static void Note(string text)
    {
        if (!Quiet)
            Error.WriteLine(Diagnostic.Printable(text));
    }

    public static void Warning(string text) => Report(Diagnostic.Warning(null, text));

    public static void Report(params IEnumerable<Diagnostic> diagnostics)
    {
        foreach (var diagnostic in diagnostics)
            Error.WriteLine(HasColour ? InColour(diagnostic) : diagnostic.ToString());
    }

    private static string InColour(Diagnostic diagnostic)
    {
        var (word, colour) = diagnostic.Severity == Severity.Error ? ("error:", BoldRed) : ("warning:", BoldYellow);
        string text = diagnostic.ToString();
        int start = text.IndexOf(word, StringComparison.Ordinal);
        return text.Insert(start + word.Length, Plain).Insert(start, colour);
    }
}
