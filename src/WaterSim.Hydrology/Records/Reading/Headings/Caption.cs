using System.Text.RegularExpressions;
using WaterSim.Hydrology.Units;

namespace WaterSim.Hydrology.Records.Reading.Headings;

/// <summary>What a heading, or a key in a long table, says that its numbers are.</summary>
internal sealed partial class Caption
{
    private readonly bool isDepth;

    /// <param name="unitCell">What stands under it in a row of units.</param>
    public Caption(string text, string unitCell = "")
    {
        Text = text;
        Unit = UnitFinder.InCell(unitCell) ?? UnitFinder.InHeading(text);

        string[] words = HeadingVocabulary.WithoutPlaceNames(Words.Of(WordBreak().Replace(text, " ")));
        bool namesFlow = HeadingVocabulary.NamesFlow(words);
        bool hasOtherUnit = Unit is null && (UnitFinder.IsOtherUnit(unitCell) || UnitFinder.EndsInOtherUnit(text));
        bool isCount = HeadingVocabulary.NamesCount(words) || text.Contains('%');
        bool isOtherMeasurement = !namesFlow && (hasOtherUnit || HeadingVocabulary.NamesOtherQuantity(words));
        isDepth = hasOtherUnit || HeadingVocabulary.NamesDepth(words);

        // A rate as its unit outweighs any word.
        IsOtherQuantity = Unit is not { IsRate: true } && (isCount || isOtherMeasurement);
        IsDerived = isDepth || HeadingVocabulary.NamesStatistic(words);
        IsFlow = namesFlow || Unit is not null || HeadingVocabulary.NamesValue(words);
        IsInflow = HeadingVocabulary.NamesInflow(words);
        IsOutflow = HeadingVocabulary.NamesOutflow(words);
    }

    public string Text { get; }

    public FlowUnit? Unit { get; }

    /// <summary>A level, the weather, a count.</summary>
    public bool IsOtherQuantity { get; }

    /// <summary>Worked out from a flow, as a peak, an error or a depth over the catchment is.</summary>
    public bool IsDerived { get; }

    /// <summary>Whether a word or a unit suggests a flow, where a site's bare name does not.</summary>
    public bool IsFlow { get; }

    public bool IsInflow { get; }

    public bool IsOutflow { get; }

    /// <summary>Its unit, given the one that the file states for the whole table.</summary>
    public FlowUnit? UnitUnder(FlowUnit? tableUnit)
    {
        if (Unit is null)
            return isDepth ? null : tableUnit;

        // "Flow (ML)" under "Daily streamflow (ML/day)" is that rate.
        bool abbreviatesRate =
            !Unit.IsRate && tableUnit is { IsRate: true } && tableUnit.CubicMetres == Unit.CubicMetres;
        return abbreviatesRate ? tableUnit : Unit;
    }

    // Within "MaxFlow" and "Flow2".
    [GeneratedRegex(@"(?<=\p{Ll}{2}|Q)(?=\p{Lu}\p{Ll})|(?<=\p{L}{3}|\b[Qq])(?=\d)")]
    private static partial Regex WordBreak();
}
