namespace WaterSim.Ecosystem.Forecasting;

/// <summary>
/// A distribution in a fixed few numbers: its quantiles at <see cref="Probabilities"/>, and then its mean. Two are
/// merged by mixing their distribution functions, drawn as straight lines between the quantiles (Chambers and others,
/// "Monitoring Networked Applications With Incremental Quantile Estimation").
/// </summary>
internal static class QuantileSketch
{
    public const int Knots = 21,
        Size = Knots + 1;

    public static ReadOnlySpan<double> Probabilities =>
        [
            0,
            0.01,
            0.03,
            0.05,
            0.075,
            0.12,
            0.18,
            0.25,
            0.33,
            0.42,
            0.5,
            0.58,
            0.67,
            0.75,
            0.82,
            0.88,
            0.925,
            0.95,
            0.97,
            0.99,
            1,
        ];

    public static double Mean(ReadOnlySpan<double> sketch) => sketch[Knots];

    /// <param name="probability">One of <see cref="Probabilities"/>.</param>
    public static double Quantile(ReadOnlySpan<double> sketch, double probability) =>
        sketch[Probabilities.IndexOf(probability)];

    /// <param name="values">They are sorted in passing.</param>
    public static void Of(Span<double> values, Span<double> sketch, bool withQuantiles = true)
    {
        // Summed about the first value, equal values give exactly that value.
        double origin = values[0],
            sum = 0;
        foreach (double value in values)
            sum += value - origin;
        sketch.Clear();
        sketch[Knots] = origin + (sum / values.Length);
        if (!withQuantiles)
            return;

        values.Sort();
        for (int k = 0; k < Knots; k++)
        {
            double place = Math.Clamp((Probabilities[k] * values.Length) - 0.5, 0, values.Length - 1);
            int below = (int)place,
                above = Math.Min(below + 1, values.Length - 1);
            sketch[k] = values[below] + ((place - below) * (values[above] - values[below]));
        }
    }

    /// <summary>Makes <paramref name="sketch"/> that of both samples.</summary>
    /// <param name="share">The other's part of them.</param>
    public static void Merge(Span<double> sketch, ReadOnlySpan<double> other, double share)
    {
        Span<double> own = stackalloc double[Knots];
        sketch[..Knots].CopyTo(own);
        sketch[Knots] += share * (other[Knots] - sketch[Knots]);

        // Walks through both sets of knots in order. Equal knots make a jump, which the walk climbs without moving.
        (double Value, double Probability) last = (Math.Min(own[0], other[0]), 0);
        for (int i = 0, j = 0, k = 0; k < Knots; )
        {
            bool takesOwn = j == Knots || (i < Knots && own[i] <= other[j]);
            double value = takesOwn ? own[i] : other[j];
            double probability = takesOwn
                ? ((1 - share) * Probabilities[i++]) + (share * Between(other, j, value))
                : ((1 - share) * Between(own, i, value)) + (share * Probabilities[j++]);
            for (
                bool isEnd = i + j == 2 * Knots;
                k < Knots && (isEnd || (k < Knots - 1 && Probabilities[k] <= probability));
                k++
            )
            {
                double way =
                    Probabilities[k] < probability
                        ? (Probabilities[k] - last.Probability) / (probability - last.Probability)
                        : 1;
                sketch[k] = way < 1 ? last.Value + (way * (value - last.Value)) : value;
            }

            last = (value, probability);
        }
    }

    // The distribution function at a value between the knot before `next` and `next` itself.
    private static double Between(ReadOnlySpan<double> knots, int next, double value)
    {
        if (next is 0 or Knots)
            return next / Knots;
        double width = knots[next] - knots[next - 1];
        return Probabilities[next - 1]
            + (width > 0 ? (value - knots[next - 1]) / width * (Probabilities[next] - Probabilities[next - 1]) : 0);
    }
}
