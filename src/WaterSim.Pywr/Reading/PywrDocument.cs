using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Studies.Plans;

namespace WaterSim.Pywr.Reading;

/// <summary>A Pywr model's file, with those that it includes and the data that they name.</summary>
internal sealed class PywrDocument
{
    private readonly StudyFiles files;
    private readonly Dictionary<string, Field> tableDefinitions = [];
    private readonly Dictionary<string, DataFrame> tablesRead = [];

    public PywrDocument(string path, Diagnostics diagnostics)
    {
        files = new StudyFiles(Path.GetDirectoryName(path) ?? "");
        Root = Parse(path, InputFile.Read(path, YamlReader.MaxFileBytes), diagnostics);
        if (Root["nodes"] is null)
        {
            throw new InputException(
                new Location(path),
                "This is not a Pywr model: it has no \"nodes\".",
                "Name the JSON file that Pywr 1 loads."
            );
        }

        AddContents(Root);
        foreach (var include in Root["includes"]?.List() ?? [])
            Include(include);
    }

    public PywrItem Root { get; }

    public OrderedDictionary<string, PywrItem> Nodes { get; } = [];

    public List<Field> Edges { get; } = [];

    public OrderedDictionary<string, Field> Parameters { get; } = [];

    /// <summary>Only their names.</summary>
    public List<string> Recorders { get; } = [];

    /// <summary>The name of the node that a field refers to.</summary>
    public string NodeName(Field reference)
    {
        string? name = reference.Text();
        if (name is not null && Nodes.ContainsKey(name))
            return name;

        string advice = Spelling.Advise(name ?? "", Nodes.Keys, "nodes");
        throw new InputException(reference.Where, $"There is no node \"{name}\".", advice);
    }

    /// <summary>The data that an item picks from a table, from a file or from itself.</summary>
    public DataFrame FrameOf(PywrItem item)
    {
        var whole = item["table"] is { } reference ? TableNamedBy(reference) : DataFrameReader.Read(item, files);
        return whole.Select(item);
    }

    /// <summary>A parameter's <c>values</c>, or else those that it picks from data.</summary>
    public double[] ValuesOf(PywrItem item)
    {
        var written = item["values"] ?? item["value"];
        return written is null ? FrameOf(item).Values() : Numbers(written);
    }

    /// <summary>Numbers written out, or picked from data.</summary>
    public double[] Numbers(Field field)
    {
        if (field.Node is Mapping)
        {
            var item = new PywrItem(field, $"\"{field.Name}\"");
            double[] values = FrameOf(item).Values();
            item.RefuseUnreadKeys();
            return values;
        }

        return field.Node is Sequence ? [.. field.List().SelectMany(Numbers)] : [PywrItem.NumberIn(field)];
    }

    public double Number(Field field)
    {
        if (Numbers(field) is [var only])
            return only;
        throw new InputException(
            field.Where,
            $"\"{field.Name}\" must be one number here.",
            "Pick one with \"column\" and \"index\"."
        );
    }

    private static PywrItem Parse(string file, byte[] bytes, Diagnostics diagnostics)
    {
        var root = YamlReader.Parse(file, YamlReader.Decode(file, bytes), diagnostics);
        return new PywrItem(new Field("model", root, new Location(file), diagnostics), "The model");
    }

    private void Include(Field include)
    {
        if (include.Text() is { } name && name.EndsWith(".json"))
        {
            AddContents(Parse(name, files.Read(name, include.Where), include.Diagnostics));
            return;
        }

        include.Error(
            "The model cannot be converted exactly: it includes Python code.",
            "Remove this, and replace what it defines by Pywr's own parameters."
        );
    }

    private void AddContents(PywrItem file)
    {
        foreach (var node in file["nodes"]?.List() ?? [])
            AddNode(node);
        Edges.AddRange(file["edges"]?.List() ?? []);
        Recorders.AddRange(file["recorders"]?.Entries().Select(recorder => recorder.Name) ?? []);
        foreach (var parameter in file["parameters"]?.Entries() ?? [])
            Parameters[parameter.Name] = parameter;
        foreach (var table in file["tables"]?.Entries() ?? [])
            tableDefinitions[table.Name] = table;
    }

    private void AddNode(Field node)
    {
        string? name = node.Peek("name")?.Text();
        if (name is null)
        {
            node.Error("A node needs \"name\".", "Add one.");
        }
        else if (!Nodes.TryAdd(name, new PywrItem(node, $"Node \"{name}\"")))
        {
            node.Error(
                $"Two nodes are called \"{name}\": this one, and the one on line {Nodes[name].Field.Where.Line}.",
                "Rename one of them."
            );
        }
    }

    private DataFrame TableNamedBy(Field reference)
    {
        string name = reference.Text() ?? "";
        if (tablesRead.TryGetValue(name, out var known))
            return known;

        if (!tableDefinitions.TryGetValue(name, out var definition))
        {
            string advice = Spelling.Advise(name, tableDefinitions.Keys, "tables");
            throw new InputException(reference.Where, $"There is no table \"{name}\".", advice);
        }

        var table = new PywrItem(definition, $"Table \"{name}\"");
        tablesRead[name] = DataFrameReader.Read(table, files).Select(table);
        table.RefuseUnreadKeys();
        return tablesRead[name];
    }
}
