namespace WaterSim.Pywr.Writing;

/// <summary>
/// The keys of a node or link, in the order in which they will be written. Each <c>With</c> changes this object, and
/// gives it back.
/// </summary>
internal sealed class ElementKeys
{
    private readonly OrderedDictionary<string, string> written = [];

    public int Count => written.Count;

    public bool Has(string key) => written.ContainsKey(key);

    public ElementKeys With(string key, string text) => Put(key, StudyDraft.Quote(text));

    /// <summary>A null formula leaves the key out.</summary>
    public ElementKeys With(string key, FormulaText? formula) => formula is null ? this : With(key, formula.Text);

    public ElementKeys With(string key, ElementKeys inner) => Put(key, inner.ToString());

    public ElementKeys WithUnlessZero(string key, FormulaText? formula) =>
        With(key, formula?.Number == 0 ? null : formula);

    public ElementKeys With(ElementKeys more)
    {
        foreach (var (key, yaml) in more.written)
            Put(key, yaml);
        return this;
    }

    public override string ToString()
    {
        var entries = written.Select(entry => $"{entry.Key}: {entry.Value}");
        return "{" + string.Join(", ", entries) + "}";
    }

    private ElementKeys Put(string key, string yaml)
    {
        written[key] = yaml;
        return this;
    }
}
