namespace WaterSim.Hydrology.Records.Reading.Headings;

/// <summary>
/// Splits headings into words, and looks words up in lists. A list is one string with a space before and after each
/// word, which takes no time to set up.
/// </summary>
internal static class Words
{
    private const string Accented = "àáâãäåçèéêëìíîïñòóôõöøùúûüł";
    private const string Unaccented = "aaaaaaceeeeiiiinoooooouuuul";

    /// <summary>Lower case, with no accents.</summary>
    public static string Fold(ReadOnlySpan<char> text)
    {
        char[] letters = text.ToArray();
        foreach (ref char letter in letters.AsSpan())
        {
            char lower = char.ToLowerInvariant(letter);
            int accent = Accented.IndexOf(lower);
            letter = accent < 0 ? lower : Unaccented[accent];
        }

        return new string(letters);
    }

    /// <summary>The folded runs of letters and digits.</summary>
    public static string[] Of(ReadOnlySpan<char> text)
    {
        char[] letters = Fold(text).ToCharArray();
        foreach (ref char letter in letters.AsSpan())
            letter = char.IsLetterOrDigit(letter) ? letter : ' ';
        return new string(letters).Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>The words run together, so that "Water_Year" and "water year" are one.</summary>
    public static string Joined(ReadOnlySpan<char> text) => string.Concat(Of(text));

    public static bool IsIn(string word, string list) => list.Contains($" {word} ", StringComparison.Ordinal);

    public static bool AnyIn(string[] words, string list) => Array.Exists(words, word => IsIn(word, list));
}
