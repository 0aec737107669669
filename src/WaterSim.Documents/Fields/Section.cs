using WaterSim.Core.Input;
using WaterSim.Documents.Parsing;

namespace WaterSim.Documents.Fields;

/// <summary>A map that has been checked against its schema.</summary>
internal sealed class Section
{
    private readonly ObjectSchema schema;
    private readonly Dictionary<string, Field> fields;

    /// <param name="what">How messages name it.</param>
    public Section(Field field, ObjectSchema schema, string what)
    {
        Field = field;
        this.schema = schema;
        fields = field.Entries().ToDictionary(entry => entry.Name);

        var misspelt = ReportUnknownKeys(what);
        if (field.Node is Mapping or Scalar { IsNull: true })
            ReportMissingKeys(what, except: misspelt);
    }

    /// <summary>The map as a whole, for faults that belong to no one key.</summary>
    public Field Field { get; }

    /// <summary>Null if the key is absent. A required key's absence has been reported already.</summary>
    public Field? this[string key] =>
        Declares(key)
            ? fields.GetValueOrDefault(key)
            : throw new ArgumentException($"The schema does not declare \"{key}\".", nameof(key));

    private static string Capitalise(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    private bool Declares(string name) => Array.Exists(schema.Keys, key => key.Name == name);

    /// <returns>The keys that they were probably meant to be.</returns>
    private HashSet<string?> ReportUnknownKeys(string what)
    {
        var names = schema.Keys.Select(key => key.Name);
        HashSet<string?> misspelt = [];
        foreach (var entry in fields.Values.Where(entry => !Declares(entry.Name)))
        {
            misspelt.Add(Spelling.Nearest(entry.Name, names));

            // YAML reads {flow: min(a, b)} as the entry "flow: min(a" and the key "b)".
            bool isEndOfFormula = entry.Node is Scalar { IsNull: true } && entry.Name.Contains(')');
            string fix = isEndOfFormula
                ? "Inside {...}, put a formula that has commas in quotes."
                : Spelling.Advise(entry.Name, names, "keys");
            Field.Diagnostics.Error(entry.KeyWhere, $"{Capitalise(what)} has no key \"{entry.Name}\".", fix);
        }

        return misspelt;
    }

    private void ReportMissingKeys(string what, HashSet<string?> except)
    {
        foreach (var key in schema.Keys)
        {
            if (key.Required && !fields.ContainsKey(key.Name) && !except.Contains(key.Name))
                Field.Error($"{Capitalise(what)} needs \"{key.Name}\".", $"Add it. {key.Help}");
        }
    }
}
