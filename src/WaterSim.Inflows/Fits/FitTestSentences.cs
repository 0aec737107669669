using WaterSim.Core.Input;
using WaterSim.Hydrology.Adequacy;

namespace WaterSim.Inflows.Fits;

/// <summary>Puts one site's tests of residuals, trend and change point into words.</summary>
internal static class FitTestSentences
{
    public const double Significance = 0.05;

    public static List<string> Of(AdequacyReview review, int siteIndex)
    {
        var site = review.Sites[siteIndex];
        List<string> sentences = [];
        if (site.Portmanteau is { } portmanteau)
            sentences.Add(AboutResiduals(portmanteau));
        if (site.Trend is not { } trend || site.Change is not { } change)
            return sentences;

        sentences.Add(AboutTrend(trend));
        sentences.Add(AboutChange(change, review));

        // Persistence alone can look like a trend or a change.
        bool eitherIsClear = Math.Min(change.Probability, trend.Probability) < Significance;
        if (eitherIsClear && review.Find(StatisticKind.ChangePoint, siteIndex) is { } amongTraces)
        {
            double percent = (1 - amongTraces.Rank) * 100;
            sentences.Add(
                "Both tests take the years as independent. "
                    + $"Of the model's traces, which have no change, {percent:0.#}% show one as clear."
            );
        }

        return sentences;
    }

    private static string AboutResiduals(PortmanteauTest test)
    {
        string finding = test.Probability < Significance ? "autocorrelated" : "no sign of autocorrelation";
        string statistic = $"Ljung-Box {test.Statistic:0.#} on {test.DegreesOfFreedom} degrees of freedom";
        return $"Residuals: {finding} over {test.Autocorrelations.Length} lags "
            + $"({statistic}, {PValue(test.Probability)}).";
    }

    private static string AboutTrend(MannKendallTest trend)
    {
        string finding = trend.Probability < Significance ? $"{Figures.Number(trend.Slope)} a year" : "none clear";
        return $"Trend: {finding} (Mann-Kendall, {PValue(trend.Probability)}).";
    }

    private static string AboutChange(PettittTest change, AdequacyReview review)
    {
        string means = $"from a mean of {Figures.Number(change.MeanBefore)} to {Figures.Number(change.MeanAfter)}";
        string finding =
            change.Probability < Significance ? $"after {review.YearBefore(change)}, {means}" : "none clear";
        return $"Change point: {finding} (Pettitt, {PValue(change.Probability)}).";
    }

    private static string PValue(double probability) => probability < 0.001 ? "p < 0.001" : $"p = {probability:0.###}";
}
