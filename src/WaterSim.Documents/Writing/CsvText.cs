namespace WaterSim.Documents.Writing;

/// <summary>Keeps users' text as text in a CSV file.</summary>
internal static class CsvText
{
    /// <summary>
    /// Quotes where needed. Text that a spreadsheet would run as a formula gets a leading apostrophe.
    /// </summary>
    public static string Cell(string text)
    {
        if (IsFormula(text))
            text = "'" + text;

        bool needsQuotes = text.AsSpan().ContainsAny(",\"\r\n;");
        return needsQuotes ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }

    /// <summary>The text of a cell whose quotes are already gone.</summary>
    public static string Original(string cell) => cell.StartsWith('\'') && IsFormula(cell[1..]) ? cell[1..] : cell;

    private static bool IsFormula(string text)
    {
        bool beginsLikeOne = text.Length > 0 && text[0] is '=' or '+' or '-' or '@' or '\t' or '\r';
        return beginsLikeOne && !double.TryParse(text, out _);
    }
}
