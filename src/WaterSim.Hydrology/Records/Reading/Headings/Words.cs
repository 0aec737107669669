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
        char[] letters = new char[text.Length];
        Fold(text, letters);
        return new string(letters);
    }

    public static void Fold(ReadOnlySpan<char> text, Span<char> folded)
    {
        for (int i = 0; i < text.Length; i++)
        {
            char lower = char.ToLowerInvariant(text[i]);
            int accent = Accented.IndexOf(lower);
            folded[i] = accent < 0 ? lower : Unaccented[accent];
        }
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
