using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Studies.Plans;

namespace WaterSim.Pywr.Reading;

/// <summary>A Pywr model's file, with those that it includes and the data that they name.</summary>
internal sealed class PywrDocument
{
    private readonly StudyFiles files;
    private readonly Dictionary<string, Field> tables = [];
    private readonly Dictionary<string, DataFrame> frames = [];

    public PywrDocument(string path, Diagnostics diagnostics)
    {
        files = new StudyFiles(Path.GetDirectoryName(path) ?? "");
        Root = Parse(path, InputFile.Read(path, YamlReader.MaxFileBytes), diagnostics);
        if (Root["nodes"] is null)
            throw new InputException(
                new Location(path),
                "This is not a Pywr model: it has no \"nodes\".",
                "Name the JSON file that Pywr 1 loads."
            );

        Add(Root);
        foreach (var include in Root["includes"]?.List() ?? [])
        {
            if (include.Text() is { } name && name.EndsWith(".json"))
                Add(Parse(name, files.Read(name, include.Where), diagnostics));
            else
                include.Error(
                    "The model cannot be converted exactly: it includes Python code.",
                    "Remove this, and replace what it defines by Pywr's own parameters."
                );
        }
    }

    public PywrItem Root { get; }

    public OrderedDictionary<string, PywrItem> Nodes { get; } = [];

    public List<Field> Edges { get; } = [];

    public OrderedDictionary<string, Field> Parameters { get; } = [];

    public List<string> Recorders { get; } = [];

    /// <summary>The name of the node that a field refers to.</summary>
    public string NodeName(Field reference) =>
        reference.Text() is var name && name is not null && Nodes.ContainsKey(name)
            ? name
            : throw new InputException(
                reference.Where,
                $"There is no node \"{name}\".",
                Spelling.Advise(name ?? "", Nodes.Keys, "nodes")
            );

    /// <summary>The data that an item picks from a table, from a file or from itself.</summary>
    public DataFrame FrameOf(PywrItem item)
    {
        if (item["table"] is not { } reference)
            return DataFrame.Read(item, files).Select(item);

        string name = reference.Text() ?? "";
        if (!tables.TryGetValue(name, out var definition))
            throw new InputException(
                reference.Where,
                $"There is no table \"{name}\".",
                Spelling.Advise(name, tables.Keys, "tables")
            );
        if (!frames.TryGetValue(name, out var frame))
        {
            var table = new PywrItem(definition, $"Table \"{name}\"");
            frame = frames[name] = DataFrame.Read(table, files).Select(table);
            table.RefuseTheRest();
        }

        return frame.Select(item);
    }

    /// <summary>Numbers written out, or picked from data.</summary>
    public double[] Numbers(Field field)
    {
        if (field.Node is Mapping)
        {
            var item = new PywrItem(field, $"\"{field.Name}\"");
            double[] values = FrameOf(item).Values();
            item.RefuseTheRest();
            return values;
        }

        return field.Node is Sequence ? [.. field.List().SelectMany(Numbers)] : [PywrItem.NumberIn(field)];
    }

    public double Number(Field field) =>
        Numbers(field) is [var only]
            ? only
            : throw new InputException(
                field.Where,
                $"\"{field.Name}\" must be one number here.",
                "Pick one with \"column\" and \"index\"."
            );

    private static PywrItem Parse(string file, byte[] bytes, Diagnostics diagnostics) =>
        new(
            new Field(
                "model",
                YamlReader.Parse(file, YamlReader.Decode(file, bytes), diagnostics),
                new Location(file),
                diagnostics
            ),
            "The model"
        );

    private void Add(PywrItem part)
    {
        foreach (var node in part["nodes"]?.List() ?? [])
        {
            string? name = node.Peek("name")?.Text();
            if (name is null)
                node.Error("A node needs \"name\".", "Add one.");
            else if (!Nodes.TryAdd(name, new PywrItem(node, $"Node \"{name}\"")))
                node.Error(
                    $"Two nodes are called \"{name}\": this one, and the one on line {Nodes[name].Field.Where.Line}.",
                    "Rename one of them."
                );
        }

        Edges.AddRange(part["edges"]?.List() ?? []);
        Recorders.AddRange(part["recorders"]?.Entries().Select(recorder => recorder.Name) ?? []);
        foreach (var parameter in part["parameters"]?.Entries() ?? [])
            Parameters[parameter.Name] = parameter;
        foreach (var table in part["tables"]?.Entries() ?? [])
            tables[table.Name] = table;
    }
}
