using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Fitting;

/// <summary>One site's ARMA process, with the reason for its order.</summary>
/// <param name="Criterion">The information criterion of the flows, comparable between transforms.</param>
/// <param name="Reason">Empty if the order was given.</param>
internal sealed record ArmaFit(ArmaProcess Process, double Criterion, string Reason);

/// <summary>Fits an ARMA or seasonal ARIMA process to one site, and chooses its order unless that is given.</summary>
internal static class ArmaFitter
{
    // A root nearer the unit circle than this marks an overfitted model, which is never chosen unasked.
    private const double MinRootRadius = 1.01;
    private const int MinValuesPerCoefficient = 8;
    private const int RivalsNamed = 2;

    private static readonly ArmaOrder[] Candidates =
    [
        new(0, 0),
        new(1, 0),
        new(0, 1),
        new(2, 0),
        new(1, 1),
        new(0, 2),
        new(3, 0),
        new(2, 1),
        new(1, 2),
    ];

    public static ArmaFit Fit(double[] flows, StepCalendar calendar, FitOptions options)
    {
        int period = calendar.Step.Seasons();
        bool deseasonalise = options.Deseasonalise ?? options.Order is not { IsSeasonal: true };
        var orderForLambda = options.Order ?? new ArmaOrder(1, 1);
        double LogLikelihood(NormalisedSeries tried) =>
            ArmaMaximum.Find(tried, orderForLambda, period).FlowLogLikelihood;

        var series = NormalisedSeries.Of(flows, calendar, options, deseasonalise, LogLikelihood);
        if (SeriesStatistics.Sd(series.Scores) == 0)
        {
            var none = new ArmaCoefficients(new ArmaOrder(0, 0), [], period);
            var constant = new ArmaProcess(series.Marginal, none, NoiseSd: 0);
            return new ArmaFit(constant, Criterion: 0, "The flows never vary.");
        }

        if (options.Order is { } order)
            return FitOf(ArmaMaximum.Find(series, order, period), options, reason: "");

        var ranked = RankCandidates(series, SeriesStatistics.Count(flows), calendar.Step, options);
        return FitOf(ranked[0], options, ReasonForFirst(ranked, options));
    }

    private static ArmaFit FitOf(ArmaMaximum maximum, FitOptions options, string reason) =>
        new(maximum.ToProcess(options.Innovations), maximum.Criterion(options), reason);

    private static List<ArmaMaximum> RankCandidates(
        NormalisedSeries series,
        int values,
        TimeStep step,
        FitOptions options
    )
    {
        // Daily flows are so persistent that sound models have roots near the unit circle.
        bool IsSound(ArmaCoefficients coefficients) =>
            step == TimeStep.Day
            || (coefficients.IsStationary(MinRootRadius) && coefficients.IsInvertible(MinRootRadius));

        return Candidates
            .Where(order => order.CoefficientCount * MinValuesPerCoefficient <= values)
            .Select(order => ArmaMaximum.Find(series, order, step.Seasons()))
            .Where(maximum => IsSound(maximum.Coefficients))
            .OrderBy(maximum => maximum.Criterion(options))
            .ToList();
    }

    private static string ReasonForFirst(List<ArmaMaximum> ranked, FitOptions options)
    {
        var rivals = ranked.Skip(1).Take(RivalsNamed).Select(rival => $"{rival.Order} {rival.Criterion(options):0.0}");
        string next = ranked.Count > 1 ? $" (next: {string.Join(", ", rivals)})" : "";
        return $"{ranked[0].Order} has the least {options.CriterionName}, {ranked[0].Criterion(options):0.0}{next}.";
    }
}
