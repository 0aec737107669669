using WaterSim.Core.Input;
using WaterSim.Documents.Parsing;

namespace WaterSim.Documents.Fields;

/// <summary>A map that has been checked against its form.</summary>
internal sealed class Section
{
    private readonly ObjectSchema form;
    private readonly Dictionary<string, Field> fields;

    public Section(Field field, ObjectSchema form, string what)
    {
        (Field, this.form) = (field, form);
        fields = field.Entries().ToDictionary(entry => entry.Name);

        HashSet<string?> misspelt = [];
        foreach (var entry in fields.Values.Where(entry => !Declares(entry.Name)))
        {
            var names = form.Keys.Select(key => key.Name);
            misspelt.Add(Spelling.Nearest(entry.Name, names));
            string fix =
                entry.Node is Scalar { IsNull: true } && entry.Name.Contains(')')
                    ? "Inside {...}, put a formula that has commas in quotes."
                    : Spelling.Advise(entry.Name, names, "keys");
            field.Diagnostics.Error(entry.KeyWhere, $"{Capitalise(what)} has no key \"{entry.Name}\".", fix);
        }

        if (field.Node is not (Mapping or Scalar { IsNull: true }))
            return;
        foreach (
            var key in form.Keys.Where(key =>
                key.Required && !fields.ContainsKey(key.Name) && !misspelt.Contains(key.Name)
            )
        )
            field.Error($"{Capitalise(what)} needs \"{key.Name}\".", $"Add it. {key.Help}");
    }

    /// <summary>The map as a whole, for faults that belong to no one key.</summary>
    public Field Field { get; }

    /// <summary>Null if the key is absent. A required key's absence has been reported already.</summary>
    public Field? this[string key] =>
        Declares(key)
            ? fields.GetValueOrDefault(key)
            : throw new ArgumentException($"The form does not declare \"{key}\".", nameof(key));

    private bool Declares(string name) => Array.Exists(form.Keys, key => key.Name == name);

    private static string Capitalise(string text) => char.ToUpperInvariant(text[0]) + text[1..];
}
