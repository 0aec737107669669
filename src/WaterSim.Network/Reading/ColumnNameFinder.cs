using WaterSim.Core.Expressions;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Studies.Plans;

namespace WaterSim.Network.Reading;

/// <summary>
/// Looks through a model, before it is read, for the names that could be columns of the record. Only those columns are
/// then read and fitted.
/// </summary>
internal sealed class ColumnNameFinder
{
    private static readonly string[] KeysWithFormulas =
    [
        "nodes",
        "links",
        "profiles",
        "rules",
        "classes",
        "annual_cost",
    ];
    private static readonly string[] KeysWithPlainText = ["type", "from", "to", "name", "class"];

    private readonly HashSet<string> names = [];

    // Faults are reported when the model is read.
    private readonly Diagnostics ignored = new();

    public static HashSet<string> Find(Section model, ParameterSet parameters)
    {
        var finder = new ColumnNameFinder();
        foreach (string key in KeysWithFormulas)
            finder.Visit(model[key]?.Node, areKeysUsersNames: true);

        var names = finder.names;
        names.ExceptWith(parameters.AllNames);
        names.ExceptWith(ModelNames.Reserved);
        names.ExceptWith(KeysOf(model["profiles"]));
        names.ExceptWith(KeysOf(model["rules"]));
        return names;
    }

    private static IEnumerable<string> KeysOf(Field? field) =>
        field?.Node is Mapping mapping ? mapping.Entries.Select(entry => entry.Key.Text) : [];

    private void Visit(DocumentNode? node, bool areKeysUsersNames = false)
    {
        switch (node)
        {
            case Scalar { IsNull: false } scalar:
                var formula = ignored.Catch(() => ExpressionParser.Parse(ModelUnit.Split(scalar.Text).Formula));
                names.UnionWith(formula?.Names() ?? []);
                break;

            // YAML reads a lone name in brackets as a list of one.
            case Sequence { Items: [Scalar only] }:
                if (!only.IsQuoted)
                    names.Add(only.Text);
                break;

            case Sequence list:
                foreach (var item in list.Items)
                    Visit(item);
                break;

            case Mapping mapping:
                foreach (var (key, value) in mapping.Entries)
                {
                    if (areKeysUsersNames || !KeysWithPlainText.Contains(key.Text))
                        Visit(value);
                }

                break;
        }
    }
}
