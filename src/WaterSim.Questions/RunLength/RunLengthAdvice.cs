using WaterSim.Core.Input;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.RunLength;

namespace WaterSim.Questions.RunLength;

/// <summary>What <c>runlength</c> says of one series. Lengths count its values.</summary>
/// <param name="M">The variance of a mean of N values, times N.</param>
/// <param name="Converged">
/// False if the series is too short for its persistence; <paramref name="Required"/> is then probably too small.
/// </param>
/// <param name="Required">The length that gives the precision, without the warm-up.</param>
/// <param name="Window">The one of <paramref name="Windows"/> that <paramref name="M"/> comes from.</param>
/// <param name="SuggestedWarmup">The values to drop from the file's start, by MSER-5.</param>
internal sealed record RunLengthAdvice(
    double M,
    bool Converged,
    double Required,
    string Column,
    int Count,
    double Mean,
    double HalfWidth,
    double Variance,
    double Precision,
    double Confidence,
    int Window,
    IReadOnlyList<WindowEstimate> Windows,
    double? Hurst,
    int SuggestedWarmup,
    IReadOnlyList<string> Warnings
)
{
    /// <exception cref="InputException">The series is too short or constant.</exception>
    public static RunLengthAdvice Of(OutputSeries output, int warmup, double amount, bool isRelative, double confidence)
    {
        double[] values = output.Values[Math.Min(warmup, output.Values.Length)..];
        if (values.Length < MeanVarianceEstimate.Shortest)
        {
            throw new InputException(
                output.Where,
                $"{output.Name} has {Figures.Count(values.Length, "value")}{(warmup > 0 ? " after the warm-up" : "")}, which is too short to show how they are correlated.",
                $"Simulate at least {MeanVarianceEstimate.Shortest}, and better several hundred."
            );
        }

        var series = new AutocorrelatedSeries(values);
        if (series.Moments.IsConstant)
        {
            throw new InputException(
                output.Where,
                $"{output.Name} is constant, so it says nothing of its variance.",
                "Choose another --column, or simulate until a rare event has happened several times."
            );
        }

        var persistence = MeanVarianceEstimate.Of(series);
        double precision = new Precision(0, amount, isRelative, confidence, 0).Around(series.Moments.Mean),
            required = Math.Max(1, persistence.Required(precision, confidence));
        if (!double.IsFinite(required))
            throw new InputException(
                output.Where,
                $"No length would give a precision of {Figures.Number(precision)}.",
                "Ask for a larger --precision. A mean of zero has no relative precision."
            );

        int transient = Warmup.Length(values);
        return new(
            persistence.M,
            persistence.Converged,
            required,
            output.Name,
            values.Length,
            series.Moments.Mean,
            persistence.HalfWidth(values.Length, confidence),
            series.Moments.Variance,
            precision,
            confidence,
            persistence.Window,
            persistence.Ladder,
            persistence.Hurst,
            warmup + transient,
            [.. output.Warnings, .. Doubts(series, persistence), .. TransientWarning(values, transient, warmup)]
        );
    }

    private static IEnumerable<string> Doubts(AutocorrelatedSeries series, MeanVarianceEstimate persistence)
    {
        if (persistence.Hurst is { } hurst)
            yield return $"The series has long memory (Hurst coefficient about {hurst:0.00}), so m has no limit and the interval is too narrow. Use independent replications.";
        else if (!persistence.Converged)
            yield return $"The series is too short for its persistence: m has not levelled off, and is probably too small. Simulate {4L * series.Length:N0} values or more, and ask again.";
        if (FirstStageCheck.IsTooShort(series.Moments))
            yield return $"The values are very skewed, as rare shortages make them. Trust the interval only from {FirstStageCheck.Needed(series.Moments):N0} values on.";
    }

    // MSER drops a few values of almost any series, so only a start that stands out from the rest is worth a warning.
    private static IEnumerable<string> TransientWarning(double[] values, int transient, int dropped)
    {
        const double StandardErrors = 4;
        if (transient == 0 || values.Length - transient < MeanVarianceEstimate.Shortest)
            yield break;

        var rest = new AutocorrelatedSeries(values[transient..]);
        double start = values[..transient].Average(),
            variance = Math.Min(rest.Moments.Variance, MeanVarianceEstimate.Of(rest).M / transient);
        if (Math.Abs(start - rest.Moments.Mean) > StandardErrors * Math.Sqrt(variance))
        {
            yield return $"The first {transient:N0} values average {Figures.Number(start)} and the rest {Figures.Number(rest.Moments.Mean)}. "
                + $"If that is the simulation's start still showing, add --warmup {dropped + transient}.";
        }
    }
}
