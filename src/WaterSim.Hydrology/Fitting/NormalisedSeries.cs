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
    // Where flows reach 0, the least is shifted to this many standard deviations before a logarithm or power is taken.
    private const double LeastFlowInSds = 0.01;

    private const double MinLambda = -1;
    private const double MaxLambda = 2;
    private const double LambdaTolerance = 0.002;
    private const int LambdaDecimals = 3;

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
        double shift = kind == TransformKind.None ? 0 : ShiftAboveZero(flows);
        NormalisedSeries With(double lambda) =>
            Under(new Transform(kind, lambda, shift).ScaledFor(flows), flows, calendar, deseasonalise);

        if (kind != TransformKind.BoxCox || SeriesStatistics.Sd(flows) == 0)
            return With(lambda: 0);
        if (options.Lambda is { } given)
            return With(given);

        double best = UnivariateSearch.Minimum(
            lambda => -logLikelihood(With(lambda)),
            MinLambda,
            MaxLambda,
            LambdaTolerance
        );
        return With(Math.Round(best, LambdaDecimals));
    }

    /// <summary>What turns the log likelihood of all the scores into that of the flows.</summary>
    /// <param name="skipped">Leading steps that the likelihood leaves out.</param>
    public double LogJacobian(int skipped = 0)
    {
        double sum = 0;
        for (int t = skipped; t < Scores.Length; t++)
            sum += double.IsNaN(Scores[t]) ? 0 : LogSlopes[t];
        return sum;
    }

    /// <summary>The marginal once the scores' mean has been estimated better than by their plain average.</summary>
    public TransformedMarginal Recentred(double mean)
    {
        double[] scales = Marginal.SeasonalScale;
        double[] shifts = [.. Marginal.SeasonalShift.Zip(scales, (shift, scale) => shift + (mean * (scale - 1)))];
        return new TransformedMarginal(Marginal.Transform, Marginal.Mean + mean, shifts, scales);
    }

    private static double ShiftAboveZero(double[] flows)
    {
        double least = SeriesStatistics.Valid(flows).Min();
        if (least > 0)
            return 0;

        double sd = SeriesStatistics.Sd(flows);
        double shiftedLeast = sd > 0 ? LeastFlowInSds * sd : 1;
        return shiftedLeast - least;
    }

    private static NormalisedSeries Under(
        Transform transform,
        double[] flows,
        StepCalendar calendar,
        bool deseasonalise
    )
    {
        double[] transformed = Array.ConvertAll(flows, transform.Apply);
        var marginal =
            deseasonalise && calendar.Step != TimeStep.Year
                ? SeasonalMarginal(transform, SeriesStatistics.BySeason(transformed, calendar))
                : new TransformedMarginal(transform, SeriesStatistics.Mean(transformed), [], []);

        double[] logSlopes = Array.ConvertAll(flows, transform.LogSlope);
        if (marginal.IsSeasonal)
        {
            int[] seasons = calendar.Seasons(0, flows.Length);
            for (int t = 0; t < flows.Length; t++)
                logSlopes[t] -= SeriesStatistics.OrZero(PortableMath.Log(marginal.SeasonalScale[seasons[t]]));
        }

        return new NormalisedSeries(marginal, marginal.ToScores(flows, calendar), logSlopes);
    }

    // The seasons' shifts average 0 and their squared scales 1, so that the scores keep the transformed flows' unit.
    private static TransformedMarginal SeasonalMarginal(Transform transform, double[][] bySeason)
    {
        double[] means = Array.ConvertAll(bySeason, values => SeriesStatistics.Mean(values));
        double[] sds = Array.ConvertAll(bySeason, values => SeriesStatistics.Sd(values));
        double overallMean = SeriesStatistics.Mean(means);
        double overallSd = SeriesStatistics.RootMeanSquare(sds);

        double[] shifts = Array.ConvertAll(means, mean => mean - overallMean);
        double[] scales = Array.ConvertAll(sds, sd => overallSd > 0 ? sd / overallSd : 0);
        return new TransformedMarginal(transform, overallMean, shifts, scales);
    }
}
