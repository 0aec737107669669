using WaterSim.Documents.Fields;
using WaterSim.Hydrology.Units;
using WaterSim.Network.Compiler;
using WaterSim.Network.Simulation;

namespace WaterSim.Network.Reading;

/// <summary>The unit of a model's volumes, and the way to it from a unit written after a number.</summary>
internal sealed class ModelUnit
{
    private readonly FlowUnit? unit;

    private ModelUnit(string? name)
    {
        Name = name;
        unit = name is null ? null : FlowUnit.Parse(name);
    }

    /// <summary>As the study writes it, which may be any word; null if it gives none.</summary>
    public string? Name { get; }

    /// <summary>What follows a number in a message: " hm3", or nothing.</summary>
    public string Suffix => Name is null ? "" : $" {Name}";

    /// <summary>Null unless it is a known volume.</summary>
    public double? CubicMetres => unit is { IsRate: false } ? unit.CubicMetres : null;

    public static ModelUnit Read(Field? field)
    {
        var read = new ModelUnit(field?.Text());
        if (read.unit is { IsRate: true })
        {
            field?.Error(
                $"The model's unit must be a volume, but {read.Name} is a rate.",
                "Use one such as hm3. "
                    + $"A record in {read.Name} says so with \"inflows.unit\", and a number with \"5 {read.Name}\"."
            );
        }

        return read;
    }

    /// <summary>Splits "2.5 m3/s" into its formula and its unit.</summary>
    public static (string Formula, FlowUnit? Unit) Split(string text)
    {
        text = text.Trim();
        int lastSpace = text.LastIndexOf(' ');
        if (lastSpace < 0)
            return (text, null);

        string formula = text[..lastSpace].TrimEnd();
        if (CanEndFormula(formula) && FlowUnit.Parse(text[lastSpace..]) is { } unit)
            return (formula, unit);
        return (text, null);
    }

    /// <summary>The cubic metres in the unit, for a key that cannot do without them.</summary>
    public double RequireCubicMetres(Field user)
    {
        if (CubicMetres is { } known)
            return known;

        string why = Name is null ? "which is not given" : $"and \"{Name}\" is not a known volume";
        user.Error(
            $"\"{user.Name}\" needs to know the size of the model's unit, {why}.",
            "Set the model's \"unit\" to a volume, such as hm3, ML or acre-ft."
        );
        return 1;
    }

    /// <summary>The factor that turns a field's number into the model's unit, for one step if it is a rate.</summary>
    public Term FactorFrom(FlowUnit written, Field field, Quantity quantity, Clock clock)
    {
        if (!quantity.IsVolume)
        {
            field.Error(
                $"\"{field.Name}\" is not a volume of water, so it cannot be in {written}.",
                "Remove the unit."
            );
            return 1;
        }

        if (written.IsRate && !quantity.IsFlow)
        {
            field.Error($"\"{field.Name}\" is a volume, but {written} is a rate.", "Give a volume, such as 120 hm3.");
            return 1;
        }

        bool isForOneStep = !written.IsRate || written.Period == clock.Timeline.Calendar.Step;
        if (isForOneStep)
            return written.CubicMetres / RequireCubicMetres(field);

        double cubicMetresADay = written.CubicMetres / written.Days!.Value;
        return cubicMetresADay / RequireCubicMetres(field) * clock.Days;
    }

    // Otherwise the last word belongs to the formula, whatever it looks like.
    private static bool CanEndFormula(string text)
    {
        bool endsWithValue = char.IsLetterOrDigit(text[^1]) || text[^1] is ')' or ']';
        bool endsWithOperator = text.EndsWith(" and") || text.EndsWith(" or");
        bool isWithinName = text.LastIndexOf('[') > text.LastIndexOf(']');
        return endsWithValue && !endsWithOperator && !isWithinName;
    }
}
