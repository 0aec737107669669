using System.Globalization;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;

namespace WaterSim.Pywr.Reading;

/// <summary>
/// One object of a Pywr model. It notes which keys have been read, so that none can be dropped unnoticed.
/// </summary>
/// <param name="what">How messages name it, such as <c>Node "dam"</c>.</param>
internal sealed class PywrItem(Field source, string what)
{
    private readonly Dictionary<string, Field> fields = source
        .Entries()
        .Where(entry => entry.Node is not Scalar { IsNull: true })
        .ToDictionary(entry => entry.Name);
    private readonly HashSet<string> read = ["name", "type", "comment", "tags", "position", "color"];

    public Field Field => source;

    /// <summary>
    /// Its type as Pywr looks it up: in lower case, with or without "node" or "parameter" at the end.
    /// </summary>
    public string Type
    {
        get
        {
            string type = WrittenType?.ToLowerInvariant() ?? "";
            if (type.EndsWith("parameter"))
                return type[..^"parameter".Length];
            return type.EndsWith("node") ? type[..^"node".Length] : type;
        }
    }

    public string? WrittenType => Need("type").Text();

    /// <summary>Null if the key is absent or null.</summary>
    public Field? this[string key]
    {
        get
        {
            read.Add(key);
            return fields.GetValueOrDefault(key);
        }
    }

    public static double NumberIn(Field field) =>
        ParseNumber((field.Node as Scalar)?.Text)
        ?? throw new InputException(field.Where, $"\"{field.Name}\" must be a finite number here.", "Write one.");

    /// <summary>Null unless it is a finite number.</summary>
    public static double? ParseNumber(string? text)
    {
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isNumber && double.IsFinite(value) ? value : null;
    }

    /// <summary>A key that Pywr cannot do without.</summary>
    public Field Need(string key) =>
        this[key]
        ?? throw new InputException(
            source.Where,
            $"{what} needs \"{key}\".",
            "Add it, and check that the model runs in Pywr."
        );

    public double Number(string key, double byDefault) => this[key] is { } field ? NumberIn(field) : byDefault;

    public bool IsSet(string key) => this[key]?.Flag() == true;

    /// <summary>Its <c>reset_month</c> and <c>reset_day</c>; 1 January by default.</summary>
    public AnnualDay ResetDay()
    {
        int month = (int)(this["reset_month"]?.Integer(1, 12) ?? 1);
        int day = (int)(this["reset_day"]?.Integer(1, DateTime.DaysInMonth(AnnualDay.AnyLeapYear, month)) ?? 1);
        return new AnnualDay(month, day);
    }

    /// <summary>For keys that do not change the flows.</summary>
    public void Skip(params IEnumerable<string> keys) => read.UnionWith(keys);

    /// <param name="reason">Completes "... cannot be converted exactly: ".</param>
    /// <param name="key">The key to point at.</param>
    public InputException Refusal(string reason, string fix, string key = "type") =>
        new(
            fields.GetValueOrDefault(key)?.Where ?? source.Where,
            $"{what} cannot be converted exactly: {reason}.",
            fix
        );

    public InputException WrongCount(int found, int needed) =>
        new(
            source.Where,
            $"This parameter has {Figures.Count(found, "value")}, but needs {needed:N0}.",
            "Check that the model runs in Pywr."
        );

    /// <summary>Reports each key that nothing has read.</summary>
    public void RefuseUnreadKeys()
    {
        foreach (var field in fields.Values.Where(field => !read.Contains(field.Name)))
        {
            field.Diagnostics.Error(
                field.KeyWhere,
                $"{what} cannot be converted exactly: its \"{field.Name}\" has no equivalent.",
                "Remove the key if it does not change the flows."
            );
        }
    }
}
