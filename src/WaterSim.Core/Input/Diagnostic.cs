using System.Text;

namespace WaterSim.Core.Input;

/// <summary>One fault in a user's input: where, what and why, and what to do about it.</summary>
/// <param name="Message">The cause, as a sentence in the user's names and units.</param>
/// <param name="Fix">What to do, as one or more lines.</param>
internal sealed record Diagnostic(Severity Severity, Location? Where, string Message, string? Fix = null)
{
    private const int MaxQuoteLength = 140;

    // A fault too near the end of the quote, or past it, is shown with a little of what comes before.
    private const int MinCharactersAfterFault = 20;
    private const int CharactersBeforeFault = 40;

    public static Diagnostic Error(Location? where, string message, string? fix) =>
        new(Severity.Error, where, message, fix);

    public static Diagnostic Warning(Location? where, string message, string? fix = null) =>
        new(Severity.Warning, where, message, fix);

    /// <summary>The layout that compilers use, so that editors can jump to the line.</summary>
    public override string ToString()
    {
        var text = new StringBuilder();
        if (Where is not null)
            text.Append(Where).Append(": ");
        text.Append(Severity == Severity.Error ? "error: " : "warning: ").Append(Printable(Message));
        if (Where is { Text: { } line, Line: > 0 })
            Quote(text, Where, line);
        foreach (string advice in Fix?.Split('\n') ?? [])
            text.Append("\n  ").Append(Printable(advice));
        return text.ToString();
    }

    /// <summary>Control characters in a user's text must not reach the terminal.</summary>
    public static string Printable(string text)
    {
        if (!text.Any(char.IsControl))
            return text;
        return string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
    }

    private static void Quote(StringBuilder text, Location where, string line)
    {
        int column = Math.Clamp(where.Column - 1, 0, line.Length);
        bool isFarAlong = column > MaxQuoteLength - MinCharactersAfterFault;
        int skipped = isFarAlong ? column - CharactersBeforeFault : 0;
        string shown = line.Substring(skipped, Math.Min(line.Length - skipped, MaxQuoteLength));
        string lineNumber = where.Line.ToString();
        text.Append($"\n  {lineNumber} | {Printable(shown)}");
        if (where.Column == 0)
            return;

        int indent = column - skipped;
        int underlined = Math.Clamp(where.Length, 1, Math.Max(1, shown.Length - indent));
        text.Append("\n  ").Append(' ', lineNumber.Length).Append(" | ");
        text.Append(' ', indent).Append('^', underlined);
    }
}
