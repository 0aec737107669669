using WaterSim.Core.Input;
using WaterSim.Documents.Parsing;
using WaterSim.Hydrology.Records.Reading;

namespace WaterSim.Questions.RunLength;

/// <summary>
/// One column of another simulator's output. Unlike a flow record it needs no dates, and may have no gaps.
/// </summary>
/// <param name="Name">Its heading in quotes, or "column 2".</param>
internal sealed record OutputSeries(string Name, double[] Values, Location Where, IReadOnlyList<string> Warnings)
{
    /// <param name="column">A heading or a number from 1; null if there is only one column of values.</param>
    public static OutputSeries Read(string file, string? column)
    {
        var notes = new ReadingNotes();
        var bytes = TextDecoder.Unpack(file, InputFile.Read(file, InputFile.MaxBytes));
        var sheet = TextDecoder.SheetOf(file, bytes, encoding: null, notes);

        var table = new OutputTable(sheet);
        int chosen = column is null ? table.OnlyColumnOfValues() : table.Find(column);
        return new OutputSeries(table.NameOf(chosen), table.Values(chosen, notes), sheet.Whole, notes.Warnings);
    }
}
