using WaterSim.Hydrology.Units;

namespace WaterSim.Hydrology.Records.Reading.Headings;

/// <summary>What a series measures, and in which unit.</summary>
/// <param name="IsGuess">Whether nothing in the file settles the kind.</param>
internal sealed record ColumnMeaning(ColumnKind Kind, FlowUnit? Unit, bool IsGuess = false);

/// <summary>Says which of a table's series are sites, by what each is called and what stands beside it.</summary>
internal sealed class ColumnClassifier
{
    // Stage and flow, or two gauges, are never as close as this; a month's mean rate and its volume are.
    private const double CorrelationOfSameSeries = 0.99;
    private const int MaxCompared = 20;

    private readonly Caption[] captions;
    private readonly double[][] values;
    private readonly FlowUnit? tableUnit;

    // The series that could be sites by their captions, and those of them whose values do not look like codes.
    private readonly int[] candidates;
    private readonly int[] varied;
    private readonly bool hasNamedFlow;

    private ColumnClassifier(Caption[] captions, double[][] values, FlowUnit? tableUnit)
    {
        this.captions = captions;
        this.values = values;
        this.tableUnit = tableUnit;

        bool hasInflow = Array.Exists(captions, caption => caption.IsInflow);
        bool CouldBeSite(Caption caption) =>
            !caption.IsOtherQuantity && !caption.IsDerived && !(hasInflow && caption.IsOutflow);

        candidates = [.. Enumerable.Range(0, captions.Length).Where(i => CouldBeSite(captions[i]))];
        varied = Array.FindAll(candidates, i => !LooksLikeCodes(values[i]));
        hasNamedFlow = Array.Exists(varied, i => captions[i].IsFlow);
    }

    /// <summary>By the captions alone.</summary>
    public static ColumnMeaning[] Classify(Caption[] captions) =>
        Classify(captions, Array.ConvertAll(captions, _ => Array.Empty<double>()), tableUnit: null);

    /// <param name="values">Each series' numbers, row by row.</param>
    /// <param name="tableUnit">The unit that the file gives the whole table.</param>
    public static ColumnMeaning[] Classify(Caption[] captions, double[][] values, FlowUnit? tableUnit)
    {
        var classifier = new ColumnClassifier(captions, values, tableUnit);
        ColumnMeaning[] meanings = [.. captions.Select(classifier.MeaningOf)];
        if (classifier.candidates.Length > 0 || meanings.Length == 0)
            return meanings;

        // A file of nothing but peaks or levels is still a record of something.
        var nearestToFlow = meanings.Min(meaning => meaning.Kind);
        ColumnMeaning Promoted(ColumnMeaning meaning) =>
            meaning.Kind == nearestToFlow ? meaning with { Kind = ColumnKind.Flow } : meaning;

        return Array.ConvertAll(meanings, Promoted);
    }

    // Constant, or keeping to a handful of whole numbers.
    private static bool LooksLikeCodes(double[] values)
    {
        const int MaxCodes = 8;
        const int MinRowsPerCode = 5;
        double[] distinct = [.. values.Where(double.IsFinite).Distinct().Take(MaxCodes + 1)];
        return distinct.Length is > 0 and <= MaxCodes
            && MinRowsPerCode * distinct.Length <= SeriesStatistics.Count(values)
            && (distinct.Length == 1 || distinct.All(double.IsInteger));
    }

    private ColumnMeaning MeaningOf(Caption caption, int series)
    {
        if (caption.IsOtherQuantity)
            return new(ColumnKind.Other, caption.Unit);

        var unit = caption.UnitUnder(tableUnit);
        if (!candidates.Contains(series))
            return new(ColumnKind.OtherFlow, unit);
        if (caption.IsFlow)
            return new(RepeatsInAnotherUnit(series) ? ColumnKind.OtherFlow : ColumnKind.Flow, unit);

        // A heading that names no quantity is a site's name, unless another column is plainly the flow or this one
        // looks like codes.
        bool isVaried = varied.Contains(series);
        if (hasNamedFlow)
            return new(ColumnKind.OtherFlow, unit, IsGuess: isVaried);
        if (isVaried)
            return new(ColumnKind.Flow, unit, IsGuess: varied.Length > 1);
        if (varied.Length == 0)
            return new(ColumnKind.Flow, unit, IsGuess: candidates.Length > 1);
        return new(ColumnKind.OtherFlow, unit, IsGuess: caption.Text.Length > 0);
    }

    private bool RepeatsInAnotherUnit(int series)
    {
        if (candidates.Length > MaxCompared || captions[series].Unit is not { } unit)
            return false;

        bool IsSameSeries(int other) =>
            captions[other].Unit is { } otherUnit
            && otherUnit != unit
            && SeriesStatistics.Correlation(values[other], values[series]) > CorrelationOfSameSeries;

        return Array.Exists(candidates, other => other < series && IsSameSeries(other));
    }
}
