using System.Text.RegularExpressions;
using WaterSim.Hydrology.Units;

namespace WaterSim.Hydrology.Records.Reading;

/// <summary>What a heading, or a key in a long table, says that its numbers are.</summary>
internal sealed partial class Caption
{
    private readonly bool isDepth;

    /// <param name="unitCell">What stands under it in a row of units.</param>
    public Caption(string text, string unitCell = "")
    {
        Text = text;
        Unit = UnitFinder.InCell(unitCell) ?? UnitFinder.InHeading(text);
        string[] words = Vocabulary.WithoutPlaceNames(Vocabulary.Words(WordBreak().Replace(text, " ")));
        bool namesFlow = Vocabulary.NamesFlow(words);
        bool hasOtherUnit = Unit is null && (UnitFinder.IsOtherUnit(unitCell) || UnitFinder.EndsInOtherUnit(text));

        isDepth = hasOtherUnit || Vocabulary.NamesDepth(words);
        IsOtherQuantity =
            Unit is not { IsRate: true }
            && (
                Vocabulary.NamesTally(words)
                || text.Contains('%')
                || (!namesFlow && (hasOtherUnit || Vocabulary.NamesOtherQuantity(words)))
            );
        IsDerived = isDepth || Vocabulary.NamesStatistic(words);
        IsFlow = namesFlow || Unit is not null || Vocabulary.NamesValue(words);
        (IsInflow, IsOutflow) = (Vocabulary.NamesInflow(words), Vocabulary.NamesOutflow(words));
    }

    public string Text { get; }

    public FlowUnit? Unit { get; }

    /// <summary>A level, the weather, a count.</summary>
    public bool IsOtherQuantity { get; }

    /// <summary>Worked out from a flow, as a peak, an error or a depth over the catchment is.</summary>
    public bool IsDerived { get; }

    public bool IsFlow { get; }

    public bool IsInflow { get; }

    public bool IsOutflow { get; }

    /// <summary>
    /// Its unit in a table that has a general one. "Flow (ML)" under "Daily streamflow (ML/day)" is that rate.
    /// </summary>
    public FlowUnit? UnitUnder(FlowUnit? general) =>
        Unit switch
        {
            null => isDepth ? null : general,
            { IsRate: false } when general is { IsRate: true } && general.CubicMetres == Unit.CubicMetres => general,
            _ => Unit,
        };

    // Within "MaxFlow" and "Flow2".
    [GeneratedRegex(@"(?<=\p{Ll}{2}|Q)(?=\p{Lu}\p{Ll})|(?<=\p{L}{3}|\b[Qq])(?=\d)")]
    private static partial Regex WordBreak();
}
