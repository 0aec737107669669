using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Fitting;

/// <summary>One site's ARMA process with the reasons for its order.</summary>
/// <param name="Score">The information criterion of the flows, comparable between transforms.</param>
internal sealed record ArmaFit(ArmaProcess Process, double Score, string? Reason);

/// <summary>Fits ARMA and seasonal ARIMA processes by exact maximum likelihood.</summary>
internal static class ArmaFitter
{
    // A root nearer the unit circle than this marks an overfitted model, which is never chosen unasked.
    private const double SafeRadius = 1.01;
    private const double HessianNudge = 2e-4;
    private const int ValuesPerCoefficient = 8;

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
        var data = NormalisedSeries.Of(flows, calendar, options, deseasonalise, d =>
            Maximise(d, options.Order ?? new(1, 1), period).FlowLogLikelihood
        );
        if (SeriesStatistics.Sd(data.Scores) == 0)
            return new ArmaFit(
                new ArmaProcess(data.Marginal, new ArmaTerms(new(0, 0), [], period), 0),
                0,
                "The flows never vary."
            );

        int count = SeriesStatistics.Count(flows);
        double Score(Maximum m) =>
            options.Score(m.FlowLogLikelihood, m.Terms.Values.Length + 2, m.Likelihood.Observations);
        if (options.Order is { } order)
        {
            var only = Maximise(data, order, period);
            return new ArmaFit(Finish(data, only, options), Score(only), null);
        }

        var ranked = Candidates
            .Where(candidate => candidate.Coefficients * ValuesPerCoefficient <= count)
            .Select(candidate => Maximise(data, candidate, period))
            .Where(m =>
                calendar.Step == TimeStep.Day || (m.Terms.IsStationary(SafeRadius) && m.Terms.IsInvertible(SafeRadius))
            )
            .OrderBy(Score)
            .ToList();
        string rivals = string.Join(", ", ranked.Skip(1).Take(2).Select(m => $"{m.Terms.Order} {Score(m):0.0}"));
        string reason =
            $"{ranked[0].Terms.Order} has the least {options.CriterionName}, {Score(ranked[0]):0.0}{(rivals.Length > 0 ? $" (next: {rivals})" : "")}.";
        return new ArmaFit(Finish(data, ranked[0], options), Score(ranked[0]), reason);
    }

    /// <summary>
    /// The innovations' correlation that gives the sites' stationary parts the correlation that they have in the
    /// record.
    /// </summary>
    public static double[][]? Correlation(ArmaProcess[] processes, double[][] flows, StepCalendar calendar)
    {
        if (processes.Length == 1)
            return null;

        double[][] departures =
        [
            .. processes.Select((process, s) => process.Departures(process.Marginal.ToScores(flows[s], calendar))),
        ];
        var filters = Array.ConvertAll(processes, process => process.Terms.Filter());
        double[] variances = Array.ConvertAll(filters, filter => filter.Variance);
        return Correlations.Nearest(Correlations.Of(processes.Length, (a, b) =>
            {
                double shared =
                    1 + (filters[a].Order * filters[b].Order == 0 ? 0 : filters[a].StateCovariance(filters[b])[0][0]);
                return SeriesStatistics.Correlation(departures[a], departures[b])
                    * Math.Sqrt(variances[a] * variances[b])
                    / shared;
            }));
    }

    private static Maximum Maximise(NormalisedSeries data, ArmaOrder order, int period)
    {
        var blank = new ArmaTerms(order, new double[order.Coefficients], period);
        double[] values = blank.Differences(data.Scores);
        Likelihood Of(ArmaTerms terms) => ArmaLikelihood.Of(terms.Filter(), values, fitMean: !order.IsIntegrated);
        double Loss(double[] free) => -Of(Constrain(blank, free)).Log / values.Length;

        var (best, least) = (blank.Values, double.PositiveInfinity);
        foreach (double[] start in Starts(order))
        {
            var (point, value) = Minimiser.Minimise(Loss, start);
            if (value < least)
                (best, least) = (point, value);
        }

        var found = Constrain(blank, best);
        var likelihood = Of(found);
        return new Maximum(found, likelihood, likelihood.Log + data.LogJacobian(data.Scores.Length - values.Length));
    }

    // Mixed models can have a peak on either side of the ridge where their factors cancel.
    private static double[][] Starts(ArmaOrder order)
    {
        double[] Start(double ar, double ma)
        {
            double[] start = new double[order.Coefficients];
            (start[0], start[order.P]) = (ar, ma);
            return start;
        }

        return order.P > 0 && order.Q > 0
            ? [Start(0, 0), Start(2, 1), Start(-1, -2)]
            : [new double[order.Coefficients]];
    }

    // Free numbers become partial autocorrelations, so that every point is stationary and invertible.
    private static ArmaTerms Constrain(ArmaTerms blank, double[] free)
    {
        const double Edge = 0.99999;
        var partials = blank with { Values = Array.ConvertAll(free, x => Edge * x / Math.Sqrt(1 + (x * x))) };
        return blank with
        {
            Values =
            [
                .. Polynomials.FromPartials(partials.Ar),
                .. Polynomials.Negate(Polynomials.FromPartials(partials.Ma)),
                .. Polynomials.FromPartials(partials.SeasonalAr),
                .. Polynomials.Negate(Polynomials.FromPartials(partials.SeasonalMa)),
            ],
        };
    }

    private static ArmaProcess Finish(NormalisedSeries data, Maximum maximum, FitOptions options)
    {
        var (terms, likelihood, _) = maximum;
        double[] values = terms.Differences(data.Scores),
            residuals = new double[values.Length];
        double Loss(double[] coefficients) =>
            terms with { Values = coefficients } is var moved && moved.IsStationary()
                ? -ArmaLikelihood.Of(moved.Filter(), values, fitMean: !terms.Order.IsIntegrated).Log
                : double.NaN;

        ArmaLikelihood.Of(
            terms.Filter(),
            Array.ConvertAll(values, value => value - likelihood.Mean),
            fitMean: false,
            residuals
        );
        return new ArmaProcess(data.Recentred(likelihood.Mean), terms, Math.Sqrt(likelihood.Variance))
        {
            Innovations = InnovationFitter.Fit(options.Innovations, residuals),
            Estimate = new ArmaEstimate(
                likelihood.Observations,
                Matrices.Inverse(Minimiser.Hessian(Loss, terms.Values, HessianNudge)),
                likelihood.Log
            ),
        };
    }

    private sealed record Maximum(ArmaTerms Terms, Likelihood Likelihood, double FlowLogLikelihood);
}
