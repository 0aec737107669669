using WaterSim.Hydrology.Records.Reading.Headings;
using WaterSim.Hydrology.Records.Reading.Tables;

namespace WaterSim.Hydrology.Records.Reading.Series;

/// <summary>A column of a long table, which says which station, trace or quantity each row belongs to.</summary>
/// <param name="Labels">One for each observation.</param>
/// <param name="DistinctLabels">How many of them differ.</param>
internal sealed record KeyColumn(int Index, string[] Labels, int DistinctLabels)
{
    private const int MaxLengthOfBareNumber = 4;
    private const int WordsThatExplainCode = 4;

    public static KeyColumn Read(DatedTable table, int index, ObservationTime[] times)
    {
        // "trace 2" says more than "2".
        string heading = table.Heading(index);
        string LabelOn(int line)
        {
            string text = table.Cells.TextAt(line, index);
            bool isBareNumber = text.Length <= MaxLengthOfBareNumber && NumberText.IsNumber(text);
            return isBareNumber && heading.Length > 0 ? $"{heading} {text}" : text;
        }

        string[] labels = Array.ConvertAll(times, time => LabelOn(time.Line));
        return new KeyColumn(index, labels, labels.Distinct().Count());
    }

    /// <summary>
    /// What each label would mean if it headed a column. Stations' names are not judged, since they may hold any word.
    /// </summary>
    public Dictionary<string, ColumnMeaning> Meanings(DatedTable table)
    {
        string[] heading = table.HeadingWords(Index);
        if (heading.Length == 0 || HeadingVocabulary.NamesStation(heading) || HeadingVocabulary.NamesUnit(heading))
            return [];

        string[] labels = [.. Labels.Distinct()];
        string[] preamble = Words.Of(string.Join(' ', table.Preamble));
        var captions = Array.ConvertAll(labels, label => new Caption(Explained(label, preamble)));
        double[][] noValues = Array.ConvertAll(labels, _ => Array.Empty<double>());
        return labels.Zip(ColumnClassifier.Classify(captions, noValues, tableUnit: null)).ToDictionary();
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
