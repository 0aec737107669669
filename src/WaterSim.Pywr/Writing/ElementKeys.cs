namespace WaterSim.Pywr.Writing;

/// <summary>The keys of a node or link, in the order in which they will be written.</summary>
internal sealed class ElementKeys
{
    private readonly OrderedDictionary<string, string> written = [];

    public int Count => written.Count;

    public bool Has(string key) => written.ContainsKey(key);

    public ElementKeys With(string key, string text) => Put(key, StudyDraft.Quote(text));

    public ElementKeys With(string key, FormulaText? formula) => formula is null ? this : With(key, formula.Text);

    public ElementKeys With(string key, ElementKeys inner) => Put(key, inner.ToString());

    public ElementKeys WithUnlessZero(string key, FormulaText? formula) =>
        With(key, formula?.Number == 0 ? null : formula);

    public ElementKeys With(ElementKeys more) =>
        more.written.Aggregate(this, (keys, entry) => keys.Put(entry.Key, entry.Value));

    public override string ToString() =>
        $"{{{string.Join(", ", written.Select(entry => $"{entry.Key}: {entry.Value}"))}}}";

    private ElementKeys Put(string key, string yaml)
    {
        written[key] = yaml;
        return this;
    }
}
