using WaterSim.Hydrology.Units;

namespace WaterSim.Hydrology.Records.Reading;

/// <param name="IsGuess">Whether nothing in the file settles the kind.</param>
internal sealed record ColumnMeaning(ColumnKind Kind, FlowUnit? Unit, bool IsGuess = false);

/// <summary>Says which of a table's series are sites, by what each is called and what stands beside it.</summary>
internal static class ColumnMeanings
{
    // Stage and flow, or two gauges, are never as close as this; a month's mean rate and its volume are.
    private const double SameSeries = 0.99;
    private const int MaxCompared = 20;

    /// <param name="values">Each series' numbers, row by row; none to judge by the captions alone.</param>
    /// <param name="general">The unit that the file gives the whole table.</param>
    public static ColumnMeaning[] Of(Caption[] captions, double[][] values, FlowUnit? general)
    {
        bool hasInflow = Array.Exists(captions, caption => caption.IsInflow);
        int[] candidates =
        [
            .. Enumerable
                .Range(0, captions.Length)
                .Where(i =>
                    captions[i] is { IsOtherQuantity: false, IsDerived: false } && !(hasInflow && captions[i].IsOutflow)
                ),
        ];
        int[] varied = Array.FindAll(candidates, i => !HasFewValues(values[i]));
        bool hasPlainFlow = Array.Exists(varied, i => captions[i].IsFlow);

        ColumnMeaning Judge(Caption caption, int i)
        {
            if (caption.IsOtherQuantity)
                return new(ColumnKind.Other, caption.Unit);

            var unit = caption.UnitUnder(general);
            if (!candidates.Contains(i))
                return new(ColumnKind.OtherFlow, unit);
            if (caption.IsFlow)
                return new(RepeatsInAnotherUnit(i) ? ColumnKind.OtherFlow : ColumnKind.Flow, unit);

            // A heading that names no quantity is a site's name, unless another column is plainly the flow or this one
            // looks like codes.
            bool isVaried = varied.Contains(i);
            if (hasPlainFlow)
                return new(ColumnKind.OtherFlow, unit, IsGuess: isVaried);
            return isVaried || varied.Length == 0
                ? new(ColumnKind.Flow, unit, IsGuess: (isVaried ? varied : candidates).Length > 1)
                : new(ColumnKind.OtherFlow, unit, IsGuess: caption.Text.Length > 0);
        }

        bool RepeatsInAnotherUnit(int i) =>
            candidates.Length <= MaxCompared
            && captions[i].Unit is { } unit
            && candidates
                .TakeWhile(earlier => earlier < i)
                .Any(earlier =>
                    captions[earlier].Unit is { } other
                    && other != unit
                    && SeriesStatistics.Correlation(values[earlier], values[i]) > SameSeries
                );

        ColumnMeaning[] meanings = [.. captions.Select(Judge)];
        if (candidates.Length > 0 || meanings.Length == 0)
            return meanings;

        // A file of nothing but peaks or levels is still a record of something.
        var nearest = meanings.Min(meaning => meaning.Kind);
        return Array.ConvertAll(meanings, meaning =>
            meaning.Kind == nearest ? meaning with { Kind = ColumnKind.Flow } : meaning
        );
    }

    // Constant, or keeping to a handful of whole numbers.
    private static bool HasFewValues(double[] values)
    {
        const int Handful = 8,
            RowsPerValue = 5;
        double[] distinct = [.. values.Where(double.IsFinite).Distinct().Take(Handful + 1)];
        return distinct.Length is > 0 and <= Handful
            && RowsPerValue * distinct.Length <= SeriesStatistics.Count(values)
            && (distinct.Length == 1 || distinct.All(double.IsInteger));
    }
}
