using WaterSim.Pywr.Reading;
using WaterSim.Pywr.Writing;
using static WaterSim.Pywr.Writing.FormulaText;

namespace WaterSim.Pywr.Parameters;

/// <summary>
/// The parameters that compare a storage's fill with control curves. The curves are listed from the top down, and n of
/// them divide the storage into n + 1 zones.
/// </summary>
internal sealed class ControlCurves(ParameterConverter parameters)
{
    private static readonly string[] KeysWithValues = ["values", "parameters", "url", "table"];

    /// <summary>The number of the zone, from 0 at the top.</summary>
    public FormulaText Index(PywrItem item, string name)
    {
        var (fill, curves) = Read(item, name);
        return ByZone(fill, curves, [.. Enumerable.Range(0, curves.Count + 1)]);
    }

    /// <summary>One value in each zone; with no values, the zone's number.</summary>
    public FormulaText Stepped(PywrItem item, string name)
    {
        if (!Array.Exists(KeysWithValues, key => item[key] is not null))
            return Index(item, name);

        var (fill, curves) = Read(item, name);
        return ByZone(fill, curves, parameters.ChoicesOf(item, name, curves.Count + 1));
    }

    /// <summary>A value at the top, at each curve and at the bottom, with straight lines between them.</summary>
    public FormulaText Interpolated(PywrItem item, string name)
    {
        var (fill, curves) = Read(item, name);
        List<FormulaText> levels = [1, .. curves, 0];
        var values = parameters.ChoicesOf(item, name, levels.Count);

        List<FormulaText> zones = [];
        for (int zone = 0; zone <= curves.Count; zone++)
            zones.Add(Line(fill, bottom: levels[zone + 1], top: levels[zone], values[zone + 1], values[zone]));
        return ByZone(fill, curves, zones);
    }

    /// <summary>A pair of values for each zone, at its top and its bottom, with a straight line between them.</summary>
    public FormulaText PiecewiseInterpolated(PywrItem item, string name)
    {
        var (fill, curves) = Read(item, name);
        List<FormulaText> levels = [item.Number("maximum", 1), .. curves, item.Number("minimum", 0)];
        var values = parameters.ChoicesOf(item, name, 2 * (curves.Count + 1));

        List<FormulaText> zones = [];
        for (int zone = 0; zone <= curves.Count; zone++)
        {
            var top = levels[zone];
            var bottom = levels[zone + 1];
            var withinZone = Min(Max(fill, bottom), top);
            zones.Add(Line(withinZone, bottom, top, atBottom: values[(2 * zone) + 1], atTop: values[2 * zone]));
        }

        return ByZone(fill, curves, zones);
    }

    // The first curve that the fill reaches decides.
    private static FormulaText ByZone(FormulaText fill, List<FormulaText> curves, List<FormulaText> zones)
    {
        var formula = zones[^1];
        for (int i = curves.Count - 1; i >= 0; i--)
            formula = If(Compare(fill, ">=", curves[i]), zones[i], formula);
        return formula;
    }

    /// <summary>A straight line across a zone. A zone with no height has its bottom's value.</summary>
    private static FormulaText Line(
        FormulaText x,
        FormulaText bottom,
        FormulaText top,
        FormulaText atBottom,
        FormulaText atTop
    )
    {
        var height = top - bottom;
        var line = atBottom + ((atTop - atBottom) * (x - bottom) / height);
        if (height.Number is null)
            return If(Compare(top, ">", bottom), line, atBottom);
        return height.Number > 0 ? line : atBottom;
    }

    private (FormulaText Fill, List<FormulaText> Curves) Read(PywrItem item, string name)
    {
        var fill = parameters.Storages.FillWatchedBy(item);
        if (item["control_curve"] is { } only)
            return (fill, [parameters.Convert(only, $"{name}_curve")]);
        return (fill, parameters.ConvertEach(item.Need("control_curves"), $"{name}_curve"));
    }
}
