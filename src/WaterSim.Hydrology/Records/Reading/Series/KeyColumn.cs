using WaterSim.Hydrology.Records.Reading.Headings;
using WaterSim.Hydrology.Records.Reading.Tables;

namespace WaterSim.Hydrology.Records.Reading.Series;

/// <summary>A column of a long table, which says which station, trace or quantity each row belongs to.</summary>
/// <param name="Groups">The rows that have each of its texts.</param>
internal sealed record KeyColumn(int Index, string Heading, List<RowGroup> Groups)
{
    private const int MaxLengthOfBareNumber = 4;
    private const int WordsThatExplainCode = 4;

    public bool NumbersTraces { get; } = HeadingVocabulary.NamesTrace(Words.Of(Heading));

    /// <summary>What a series is called after one of its texts: "trace 2" says more than "2".</summary>
    public string LabelOf(string text)
    {
        // A longer number is a station's, unless a large ensemble has counted up to it.
        bool isCount = text.Length <= MaxLengthOfBareNumber || (NumbersTraces && Groups.Count > Cells.MaxColumns);
        return isCount && Heading.Length > 0 && NumberText.IsNumber(text) ? $"{Heading} {text}" : text;
    }

    /// <summary>
    /// What each text would mean if it headed a column. Stations' names are not judged, since they may hold any word.
    /// </summary>
    public Dictionary<string, ColumnMeaning> Meanings(DatedTable table)
    {
        string[] heading = Words.Of(Heading);
        bool saysWhere = NumbersTraces || HeadingVocabulary.NamesStation(heading);
        if (heading.Length == 0 || saysWhere || HeadingVocabulary.NamesUnit(heading))
            return [];

        string[] texts = [.. Groups.Select(group => group.Texts[0]).Distinct()];
        string[] preamble = Words.Of(string.Join(' ', table.Preamble));
        var captions = Array.ConvertAll(texts, text => new Caption(Explained(LabelOf(text), preamble)));
        return texts.Zip(ColumnClassifier.Classify(captions)).ToDictionary();
    }

    // A title may explain a code in the few words before it, as in "Water Level (m) (PARAM = 2)".
    private static string Explained(string label, string[] preamble)
    {
        int at = NumberText.HasDigit(label) ? preamble.AsSpan().IndexOf(Words.Of(label)) : -1;
        if (at < 0)
            return label;

        string[] before = preamble[Math.Max(0, at - WordsThatExplainCode)..at];
        return string.Join(' ', before.Where(word => word.Length > 2));
    }
}
