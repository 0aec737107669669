using System.Diagnostics;
using WaterSim.Core.Input;

namespace WaterSim.Documents.Parsing;

/// <summary>
/// Applies <c>--set KEY=VALUE</c>. The key is dotted, a list's items are numbered from 0, and the value is YAML;
/// <c>null</c> removes a key.
/// </summary>
internal static class Overrides
{
    /// <returns>The changed document; the same one, with the reason reported, if the setting is at fault.</returns>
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

        var changed = diagnostics.Catch(() =>
        {
            var value = YamlReader.Parse(where.File, setting[(equals + 1)..], diagnostics);
            return Set(root, path, Relocate(value, where), where);
        });
        return changed ?? root;
    }

    /// <summary>A copy of a node, with the value at the end of the path.</summary>
    private static DocumentNode Set(DocumentNode? node, ReadOnlySpan<string> path, DocumentNode value, Location where)
    {
        if (path.IsEmpty)
            return value;

        return node switch
        {
            Sequence sequence => SetItem(sequence, path, value, where),
            Mapping mapping => SetEntry(mapping, path, value, where),
            null or Scalar { IsNull: true } => SetEntry(new Mapping(where, []), path, value, where),
            Scalar scalar => throw new InputException(
                where,
                $"\"{scalar.Text}\" is a single value, so it has no key \"{path[0]}\".",
                "Set the whole value, as in KEY={name: value}."
            ),
            _ => throw new UnreachableException(),
        };
    }

    private static Sequence SetItem(Sequence sequence, ReadOnlySpan<string> path, DocumentNode value, Location where)
    {
        if (!int.TryParse(path[0], out int index) || index < 0 || index >= sequence.Items.Count)
        {
            throw new InputException(
                where,
                $"\"{path[0]}\" is not a place in the list on line {sequence.Where.Line}.",
                $"Use a number from 0 to {sequence.Items.Count - 1}."
            );
        }

        DocumentNode[] items = [.. sequence.Items];
        items[index] = Set(items[index], path[1..], value, where);
        return sequence with { Items = items };
    }

    private static Mapping SetEntry(Mapping mapping, ReadOnlySpan<string> path, DocumentNode value, Location where)
    {
        List<(Scalar Key, DocumentNode Value)> entries = [.. mapping.Entries];

        // A name may itself hold dots, so the longest key that exists wins.
        for (int length = path.Length; length > 0; length--)
        {
            string name = string.Join('.', path[..length]);
            int index = entries.FindIndex(entry => entry.Key.Text == name);
            if (index < 0)
                continue;

            var (key, present) = entries[index];
            bool removes = length == path.Length && value is Scalar { IsNull: true, Text: not "" };
            if (removes)
                entries.RemoveAt(index);
            else
                entries[index] = (key, Set(present, path[length..], value, where));
            return mapping with { Entries = entries };
        }

        entries.Add((new Scalar(where, path[0]), Set(null, path[1..], value, where)));
        return mapping with { Entries = entries };
    }

    /// <summary>Makes every part of a value point at the option, since it has no line in a file.</summary>
    private static DocumentNode Relocate(DocumentNode node, Location where)
    {
        switch (node)
        {
            case Scalar scalar:
                return scalar with { Where = where };
            case Sequence sequence:
                return new Sequence(where, [.. sequence.Items.Select(item => Relocate(item, where))]);
            case Mapping mapping:
                var entries = mapping.Entries.Select(entry =>
                    (entry.Key with { Where = where }, Relocate(entry.Value, where))
                );
                return new Mapping(where, [.. entries]);
            default:
                throw new UnreachableException();
        }
    }
}
