using WaterSim.Core.Input;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.RunLength;

namespace WaterSim.Questions.RunLength;

/// <summary>
/// What <c>runlength</c> says of one series, by Fishman's single-run method. Lengths count the series' values.
/// </summary>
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
    /// <param name="warmup">The values to drop from the start.</param>
    /// <param name="amount">The half-width wanted, or its share of the mean if <paramref name="isRelative"/>.</param>
    /// <exception cref="InputException">The series is too short or constant, or no length would do.</exception>
    public static RunLengthAdvice Of(OutputSeries output, int warmup, double amount, bool isRelative, double confidence)
    {
        double[] values = output.Values[Math.Min(warmup, output.Values.Length)..];
        RequireEnough(output, values.Length, warmup);
        var series = new AutocorrelatedSeries(values);
        RequireVariation(output, series);

        var estimate = MeanVarianceEstimate.Of(series);
        double precision = new Precision(amount, isRelative, confidence).HalfWidthAround(series.Moments.Mean);
        double required = Math.Max(1, estimate.RequiredLength(precision, confidence));
        if (!double.IsFinite(required))
        {
            throw new InputException(
                output.Where,
                $"No length would give a precision of {Figures.Number(precision)}.",
                "Ask for a larger --precision. A mean of zero has no relative precision."
            );
        }

        int transient = Warmup.Length(values);
        return new RunLengthAdvice(
            estimate.M,
            estimate.Converged,
            required,
            Column: output.Name,
            Count: values.Length,
            series.Moments.Mean,
            estimate.HalfWidth(values.Length, confidence),
            series.Moments.Variance,
            precision,
            confidence,
            estimate.Window,
            estimate.Windows,
            estimate.Hurst,
            SuggestedWarmup: warmup + transient,
            Warnings: [.. output.Warnings, .. Doubts(series, estimate), .. TransientWarning(values, transient, warmup)]
        );
    }

    private static void RequireEnough(OutputSeries output, int count, int warmup)
    {
        if (count >= MeanVarianceEstimate.MinLength)
            return;

        string values = Figures.Count(count, "value") + (warmup > 0 ? " after the warm-up" : "");
        throw new InputException(
            output.Where,
            $"{output.Name} has {values}, which is too short to show how they are correlated.",
            $"Simulate at least {MeanVarianceEstimate.MinLength}, and better several hundred."
        );
    }

    private static void RequireVariation(OutputSeries output, AutocorrelatedSeries series)
    {
        if (series.Moments.IsConstant)
        {
            throw new InputException(
                output.Where,
                $"{output.Name} is constant, so it says nothing of its variance.",
                "Choose another --column, or simulate until a rare event has happened several times."
            );
        }
    }

    private static IEnumerable<string> Doubts(AutocorrelatedSeries series, MeanVarianceEstimate estimate)
    {
        if (estimate.Hurst is { } hurst)
        {
            yield return $"The series has long memory (Hurst coefficient about {hurst:0.00}), "
                + "so m has no limit and the interval is too narrow. Use independent replications.";
        }
        else if (!estimate.Converged)
        {
            yield return "The series is too short for its persistence: "
                + "m has not levelled off, and is probably too small. "
                + $"Simulate {4L * series.Length:N0} values or more, and ask again.";
        }

        if (FirstStageCheck.IsTooShort(series.Moments))
        {
            yield return "The values are very skewed, as rare shortages make them. "
                + $"Trust the interval only from {FirstStageCheck.RequiredCount(series.Moments):N0} values on.";
        }
    }

    // MSER drops a few values of almost any series, so only a start that stands out from the rest is worth a warning.
    private static IEnumerable<string> TransientWarning(double[] values, int transient, int warmup)
    {
        const double StandardErrors = 4;
        if (transient == 0 || values.Length - transient < MeanVarianceEstimate.MinLength)
            yield break;

        var rest = new AutocorrelatedSeries(values[transient..]);
        double startMean = values[..transient].Average();
        double startVariance = Math.Min(rest.Moments.Variance, MeanVarianceEstimate.Of(rest).M / transient);
        if (Math.Abs(startMean - rest.Moments.Mean) > StandardErrors * Math.Sqrt(startVariance))
        {
            yield return $"The first {transient:N0} values average {Figures.Number(startMean)} "
                + $"and the rest {Figures.Number(rest.Moments.Mean)}. "
                + $"If that is the simulation's start still showing, add --warmup {warmup + transient}.";
        }
    }
}
