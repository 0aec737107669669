using WaterSim.Core.Input;

namespace WaterSim.Documents.Parsing;

/// <summary>
/// Applies <c>--set KEY=VALUE</c>. The key is dotted, a list's items are numbered from 0, and the value is YAML;
/// <c>null</c> removes a key.
/// </summary>
internal static class Overrides
{
    public static DocumentNode Apply(DocumentNode root, string setting, Diagnostics diagnostics)
    {
        var where = new Location($"--set {setting}");
        int equals = setting.IndexOf('=');
        string[] path = equals < 0 ? [] : setting[..equals].Trim().Split('.');
        if (path.Length is 0 or > YamlReader.MaxNesting || path.Contains(""))
        {
            diagnostics.Error(
                where,
                "A setting needs a dotted key and a value.",
                "Write it as --set select.probability=0.99."
            );
            return root;
        }

        return diagnostics.Catch(() =>
            Set(root, path, Relocate(YamlReader.Parse(where.File, setting[(equals + 1)..], diagnostics), where), where)
        ) ?? root;
    }

    private static DocumentNode Set(DocumentNode? node, ReadOnlySpan<string> path, DocumentNode value, Location where)
    {
        if (path.IsEmpty)
            return value;

        if (node is Sequence sequence)
        {
            if (!int.TryParse(path[0], out int index) || index < 0 || index >= sequence.Items.Count)
                throw new InputException(
                    where,
                    $"\"{path[0]}\" is not a place in the list on line {node.Where.Line}.",
                    $"Use a number from 0 to {sequence.Items.Count - 1}."
                );
            DocumentNode[] items = [.. sequence.Items];
            items[index] = Set(items[index], path[1..], value, where);
            return sequence with { Items = items };
        }

        if (node is Scalar { IsNull: false } scalar)
            throw new InputException(
                where,
                $"\"{scalar.Text}\" is a single value, so it has no key \"{path[0]}\".",
                "Set the whole value, as in KEY={name: value}."
            );

        var mapping = node as Mapping ?? new Mapping(where, []);
        List<(Scalar Key, DocumentNode Value)> entries = [.. mapping.Entries];

        // A name may itself hold dots, so the longest key that exists wins.
        for (int length = path.Length; length > 0; length--)
        {
            string key = string.Join('.', path[..length]);
            int at = entries.FindIndex(entry => entry.Key.Text == key);
            if (at < 0)
                continue;
            if (length == path.Length && value is Scalar { IsNull: true, Text: not "" })
                entries.RemoveAt(at);
            else
                entries[at] = (entries[at].Key, Set(entries[at].Value, path[length..], value, where));
            return mapping with { Entries = entries };
        }

        entries.Add((new Scalar(where, path[0]), Set(null, path[1..], value, where)));
        return mapping with { Entries = entries };
    }

    private static DocumentNode Relocate(DocumentNode node, Location where) =>
        node switch
        {
            Sequence sequence => new Sequence(where, [.. sequence.Items.Select(item => Relocate(item, where))]),
            Mapping mapping => new Mapping(
                where,
                [.. mapping.Entries.Select(entry => (entry.Key with { Where = where }, Relocate(entry.Value, where)))]
            ),
            _ => node with { Where = where },
        };
}
