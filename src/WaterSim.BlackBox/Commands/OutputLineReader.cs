using System.Text;

namespace WaterSim.BlackBox.Commands;

/// <summary>Reads a program's output line by line, with a deadline and a limit on a line's length.</summary>
internal sealed class OutputLineReader(StreamReader output)
{
    public const int MaxLineLength = 1024 * 1024;

    private readonly char[] buffer = new char[4096];
    private ReadOnlyMemory<char> unread;

    /// <summary>The next line that is not blank; null at the end of the output.</summary>
    /// <exception cref="OperationCanceledException">The deadline passed.</exception>
    /// <exception cref="InvalidDataException">The line is past the limit.</exception>
    public string? Next(CancellationToken deadline)
    {
        var line = new StringBuilder();
        while (TryFill(deadline))
        {
            bool isWhole = TakeUpToNewline(line);
            if (line.Length > MaxLineLength)
                throw new InvalidDataException($"it wrote a line of more than {MaxLineLength:N0} characters");
            if (isWhole && TextOf(line) is { } text)
                return text;
        }

        return TextOf(line);
    }

    private static string? TextOf(StringBuilder line)
    {
        string text = line.ToString().Trim();
        return text.Length > 0 ? text : null;
    }

    /// <returns>False at the end of the output.</returns>
    private bool TryFill(CancellationToken deadline)
    {
        if (unread.IsEmpty)
        {
            // A read from a pipe does not always heed its token, so the wait has the deadline too.
            var reading = output.ReadAsync(buffer, deadline).AsTask().WaitAsync(deadline);
            unread = buffer.AsMemory(0, reading.GetAwaiter().GetResult());
        }

        return !unread.IsEmpty;
    }

    /// <returns>Whether there was a newline.</returns>
    private bool TakeUpToNewline(StringBuilder line)
    {
        int newline = unread.Span.IndexOf('\n');
        if (newline < 0)
        {
            line.Append(unread);
            unread = ReadOnlyMemory<char>.Empty;
            return false;
        }

        line.Append(unread[..newline]);
        unread = unread[(newline + 1)..];
        return true;
    }
}
