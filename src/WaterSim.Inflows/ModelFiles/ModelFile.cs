using System.Diagnostics;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Studies.Plans;

namespace WaterSim.Inflows.ModelFiles;

/// <summary>Opens the YAML or JSON file of a flow model, for <see cref="ModelReader"/> to read.</summary>
internal static class ModelFile
{
    /// <summary>The key by which what <c>fit --json</c> prints is told from a plain model.</summary>
    public const string DiagnosticsKey = "diagnostics";

    private const int BytesPerMegabyte = 1024 * 1024;

    public static bool HasExtension(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is ".yaml" or ".yml" or ".json";

    /// <exception cref="InputException">The text is not YAML.</exception>
    public static Field Parse(string file, string text, Diagnostics diagnostics) =>
        new("generator", YamlReader.Parse(file, text, diagnostics), new Location(file), diagnostics);

    /// <exception cref="InputException">The file is missing, too large, or not YAML.</exception>
    public static Field Load(string path, Location where, StudyFiles files, Diagnostics diagnostics)
    {
        byte[] bytes = files.Read(path, where);
        if (bytes.Length > YamlReader.MaxFileBytes)
        {
            throw new InputException(
                where,
                $"\"{path}\" is larger than the limit of {YamlReader.MaxFileBytes / BytesPerMegabyte} MB.",
                "Check that it is a flow model."
            );
        }

        // What "fit --json" prints is a model too, once its extra keys are gone.
        var field = Parse(path, YamlReader.Decode(path, bytes), diagnostics);
        if (field.Peek(DiagnosticsKey) is null || field.Peek("kind")?.Node is not Scalar kind)
            return field;
        return field with { Node = WithKnownKeys(field.Node, ModelSchemas.Model(kind.Text)) };
    }

    private static DocumentNode WithKnownKeys(DocumentNode node, Schema schema)
    {
        if (node is not Mapping map)
            return node;

        // Where a model has a list of standard errors and there are none, "fit --json" prints an empty map.
        if (schema is ListSchema && map.Entries.Count == 0)
            return new Sequence(map.Where, []);
        if (schema is not (ObjectSchema or MapSchema))
            return map;

        List<(Scalar Key, DocumentNode Value)> known = [];
        foreach (var (key, value) in map.Entries)
        {
            if (SchemaOfEntry(schema, key.Text) is { } ofValue)
                known.Add((key, WithKnownKeys(value, ofValue)));
        }

        return map with
        {
            Entries = [.. known],
        };
    }

    // Null if there is no such key.
    private static Schema? SchemaOfEntry(Schema schema, string key) =>
        schema switch
        {
            ObjectSchema withFixedKeys => Array.Find(withFixedKeys.Keys, known => known.Name == key)?.Value,
            MapSchema withAnyKeys => withAnyKeys.Value,
            _ => throw new UnreachableException(),
        };
}
