namespace WaterSim.Hydrology.Records.Reading;

/// <summary>What the reader has to say of a file that it can read.</summary>
internal sealed class ReadingNotes
{
    private const int MaxKept = 20;

    public List<string> Notes { get; } = [];

    /// <summary>Readings that may be wrong.</summary>
    public List<string> Warnings { get; } = [];

    public void Note(string text) => Add(Notes, text);

    public void Warn(string text) => Add(Warnings, text);

    public void Add(ReadingNotes more)
    {
        more.Notes.ForEach(Note);
        more.Warnings.ForEach(Warn);
    }

    private static void Add(List<string> list, string text)
    {
        if (list.Count < MaxKept && !list.Contains(text))
            list.Add(text);
    }
}
