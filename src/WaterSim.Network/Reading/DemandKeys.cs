using WaterSim.Documents.Fields;

namespace WaterSim.Network.Reading;

/// <summary>A demand's keys, with those of its class where it leaves one out.</summary>
internal sealed class DemandKeys(Section own, Section? ofClass)
{
    /// <summary>The demand as a whole.</summary>
    public Field Field => own.Field;

    public Field? this[string key] => own[key] ?? ofClass?[key];

    /// <summary>
    /// The curve that is given in place of a plain number, if one is. A demand's number overrides its class's curve,
    /// and the other way round.
    /// </summary>
    public Field? Curve(string curveKey, string numberKey)
    {
        bool hasOwn = own[curveKey] is not null || own[numberKey] is not null;
        var source = hasOwn ? own : ofClass;
        if (source?[curveKey] is not { } curve)
            return null;

        if (source[numberKey] is not null)
            curve.Error($"\"{curveKey}\" and \"{numberKey}\" say the same thing in two ways.", "Keep one.");
        return curve;
    }
}
