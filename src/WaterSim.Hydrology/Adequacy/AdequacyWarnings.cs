using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Adequacy;

/// <summary>Puts what is wrong with a flow model into words.</summary>
internal static class AdequacyWarnings
{
    private const int MinYears = 25;
    private const double MaxNegativeShare = 0.001;
    private const int MaxSitesNamed = 5;
    private const int MaxFaultsNamed = 4;
    private const string NegativeEnding = "of its flows negative.";
    private const string OutOfRangeEnding = "and are put at its end.";

    /// <summary>Whether a warning only predicts what a count of the generated values would show.</summary>
    public static bool PredictsFaultyValues(string warning) =>
        warning.EndsWith(NegativeEnding) || warning.EndsWith(OutOfRangeEnding);

    public static IReadOnlyList<string> Of(AdequacyReview review)
    {
        List<string> warnings = [];
        int fewestValues = review.Sites.Min(site => SeriesStatistics.Count(site.Column.Values));
        double years = fewestValues / review.Record.Step.PerYear();
        if (years < MinYears)
            warnings.Add(
                $"The flow model rests on only {Math.Floor(years):0} years of record, so its droughts are uncertain."
            );
        if (!review.Model.IsStationary)
            warnings.Add("The flow model is integrated: its flows wander without limit, which few rivers do.");
        if (AboutNegativesInRecord(review) is { } negatives)
            warnings.Add(negatives);

        warnings.AddRange(AboutPoorFits(review));

        if (review.NegativeShare > MaxNegativeShare)
            warnings.Add($"The flow model makes {Figures.Percent(review.NegativeShare)} {NegativeEnding}");
        if (review.OutOfRangeShare > 0)
            warnings.Add(AboutBoxCoxRange(review.OutOfRangeShare));
        return warnings;
    }

    /// <summary>
    /// For a model with no record to be reviewed against: a warning if a sample of its values leaves the range of a
    /// Box-Cox transform.
    /// </summary>
    public static string? CheckBoxCoxRange(FlowModel model, TraceOptions options)
    {
        const int Traces = 100;
        const int Steps = 1000;
        if (!model.Marginals.Any(marginal => marginal is TransformedMarginal { Transform.Kind: TransformKind.BoxCox }))
            return null;

        var trace = model.Source(options).CreateTrace();
        double[] flows = new double[Steps * model.Sites.Count];
        long outOfRange = 0;
        for (int i = 0; i < Traces; i++)
        {
            trace.Start([], AdequacyReview.StreamsOf(i));
            trace.Fill(flows, Steps, Steps);
            outOfRange += trace.OutOfRange;
        }

        return outOfRange > 0 ? AboutBoxCoxRange((double)outOfRange / flows.Length / Traces) : null;
    }

    private static string AboutBoxCoxRange(double share) =>
        $"{Figures.Number(100 * share)}% of the flow model's values are outside the range of its Box-Cox transform, "
        + OutOfRangeEnding;

    private static string? AboutNegativesInRecord(AdequacyReview review)
    {
        if (!review.Model.Marginals.Any(marginal => marginal is QuantileMarginal))
            return null;

        var amounts = review.Record.Columns.Where(column => !column.Quantity.MayBeNegative);
        int negatives = amounts.Sum(column => column.Values.Count(flow => flow < 0));
        if (negatives == 0)
            return null;
        return $"The record has {Figures.Count(negatives, "negative flow")}, which the flow model takes as 0. "
            + "The arma model would keep them.";
    }

    private static List<string> AboutPoorFits(AdequacyReview review)
    {
        string[] all = [.. review.Sites.Select((_, site) => AboutPoorFit(review, site)).OfType<string>()];
        List<string> warnings = [.. all.Take(MaxSitesNamed)];
        int unnamed = all.Length - MaxSitesNamed;
        if (unnamed > 0)
            warnings.Add($"The flow model also fits {Figures.Count(unnamed, "other site")} poorly.");
        return warnings;
    }

    private static string? AboutPoorFit(AdequacyReview review, int site)
    {
        var faults = FitFaults.At(review, site);
        if (faults.Count == 0)
            return null;

        string named = string.Join("; its ", faults.Take(MaxFaultsNamed));
        string more = faults.Count > MaxFaultsNamed ? $"; and {faults.Count - MaxFaultsNamed} more" : "";
        return $"The flow model fits \"{review.Sites[site].Column.Name}\" poorly: its {named}{more}.";
    }
}
