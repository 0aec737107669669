namespace WaterSim.Documents.Writing;

/// <summary>Keeps users' text as text in a command that is shown to them.</summary>
internal static class ShellText
{
    /// <summary>Safe to paste into a POSIX shell.</summary>
    public static string Word(string text) => text.All(IsPlain) ? text : $"'{text.Replace("'", "'\\''")}'";

    private static bool IsPlain(char letter) =>
        char.IsAsciiLetterOrDigit(letter) || letter is '.' or '_' or '-' or '=' or '/';
}
