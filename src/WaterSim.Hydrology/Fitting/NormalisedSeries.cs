using WaterSim.Core.Numerics;
using WaterSim.Hydrology.Algebra;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Fitting;

/// <summary>
/// A site's flows transformed, centred and perhaps deseasonalised, ready for a process to be fitted to them.
/// </summary>
/// <param name="LogSlopes">At each step, what turns the scores' log likelihood into the flows'.</param>
internal sealed record NormalisedSeries(TransformedMarginal Marginal, double[] Scores, double[] LogSlopes)
{
    // Flows that reach 0 are lifted by this share of their spread before a logarithm or power is taken.
    private const double Lift = 0.01;
    private const double LeastLambda = -1,
        MaxLambda = 2,
        LambdaTolerance = 0.002;

    public static NormalisedSeries Of(double[] flows, StepCalendar calendar, Transform transform, bool deseasonalise)
    {
        double[] values = Array.ConvertAll(flows, transform.Apply),
            shift = [],
            scale = [];
        double mean = SeriesStatistics.Mean(values);
        if (deseasonalise && calendar.Step != TimeStep.Year)
        {
            double[][] bySeason = Array.ConvertAll(SeriesStatistics.StepsBySeason(calendar, flows.Length), steps =>
                SeriesStatistics.At(values, steps)
            );
            double[] means = Array.ConvertAll(bySeason, v => SeriesStatistics.Mean(v)),
                sds = Array.ConvertAll(bySeason, v => SeriesStatistics.Sd(v));
            double typical = Math.Sqrt(Matrices.Dot(sds, sds) / sds.Length);
            mean = SeriesStatistics.Mean(means);
            (shift, scale) = (
                Array.ConvertAll(means, m => m - mean),
                Array.ConvertAll(sds, sd => typical > 0 ? sd / typical : 0)
            );
        }

        int[] seasons = new int[flows.Length];
        calendar.Seasons(0, seasons);
        double[] logSlopes = Array.ConvertAll(flows, transform.LogSlope);
        for (int t = 0; scale.Length > 0 && t < flows.Length; t++)
            logSlopes[t] -= SeriesStatistics.OrZero(PortableMath.Log(scale[seasons[t]]));
        var marginal = new TransformedMarginal(transform, mean, shift, scale);
        return new NormalisedSeries(marginal, marginal.ToScores(flows, calendar), logSlopes);
    }

    /// <summary>
    /// Under the transform asked for. A Box-Cox lambda that is not given is the one with the greatest likelihood.
    /// </summary>
    /// <param name="logLikelihood">Of the flows, under the model being fitted.</param>
    public static NormalisedSeries Of(
        double[] flows,
        StepCalendar calendar,
        FitOptions options,
        bool deseasonalise,
        Func<NormalisedSeries, double> logLikelihood
    )
    {
        var kind = options.Transform ?? (options.Lambda is null ? TransformKind.None : TransformKind.BoxCox);
        double least = SeriesStatistics.Valid(flows).Min(),
            sd = SeriesStatistics.Sd(flows);
        double shift = kind == TransformKind.None || least > 0 ? 0 : (sd > 0 ? Lift * sd : 1) - least;
        NormalisedSeries With(double lambda) => Of(flows, calendar, new Transform(kind, lambda, shift), deseasonalise);
        if (kind != TransformKind.BoxCox || sd == 0)
            return With(0);
        return With(
            options.Lambda
                ?? Math.Round(
                    Roots.Least(lambda => -logLikelihood(With(lambda)), LeastLambda, MaxLambda, LambdaTolerance),
                    3
                )
        );
    }

    /// <param name="skipped">Leading steps that the likelihood leaves out.</param>
    public double LogJacobian(int skipped = 0)
    {
        double sum = 0;
        for (int t = skipped; t < Scores.Length; t++)
            sum += double.IsNaN(Scores[t]) ? 0 : LogSlopes[t];
        return sum;
    }

    /// <summary>The marginal once the scores' mean has been estimated better than by their plain average.</summary>
    public TransformedMarginal Recentred(double mean) =>
        new(
            Marginal.Transform,
            Marginal.Mean + mean,
            [.. Marginal.SeasonalShift.Zip(Marginal.SeasonalScale, (shift, scale) => shift + (mean * (scale - 1)))],
            Marginal.SeasonalScale
        );
}
