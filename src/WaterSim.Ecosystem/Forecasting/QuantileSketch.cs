namespace WaterSim.Ecosystem.Forecasting;

/// <summary>
/// A distribution in a fixed few numbers: its quantiles at <see cref="Probabilities"/>, and then its mean. Two are
/// merged by mixing their distribution functions, drawn as straight lines between the quantiles (Chambers and others,
/// "Monitoring Networked Applications With Incremental Quantile Estimation").
/// </summary>
internal static class QuantileSketch
{
    public const int Knots = 21;
    public const int Size = Knots + 1;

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
        double origin = values[0];
        double sum = 0;
        foreach (double value in values)
            sum += value - origin;
        sketch.Clear();
        sketch[Knots] = origin + (sum / values.Length);
        if (!withQuantiles)
            return;

        values.Sort();
        for (int k = 0; k < Knots; k++)
        {
            // The i-th of n sorted values stands at probability (i + 0.5) / n.
            double place = Math.Clamp((Probabilities[k] * values.Length) - 0.5, 0, values.Length - 1);
            int below = (int)place;
            int above = Math.Min(below + 1, values.Length - 1);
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
        var previous = new DistributionPoint(Math.Min(own[0], other[0]), 0);
        int nextOwn = 0;
        int nextOther = 0;
        int written = 0;
        while (written < Knots)
        {
            DistributionPoint point;
            bool isOwnNext = nextOther == Knots || (nextOwn < Knots && own[nextOwn] <= other[nextOther]);
            if (isOwnNext)
            {
                double value = own[nextOwn];
                point = Mix(value, Probabilities[nextOwn], ProbabilityBelow(value, other, nextOther), share);
                nextOwn++;
            }
            else
            {
                double value = other[nextOther];
                point = Mix(value, ProbabilityBelow(value, own, nextOwn), Probabilities[nextOther], share);
                nextOther++;
            }

            while (written < Knots - 1 && Probabilities[written] <= point.Probability)
            {
                sketch[written] = ValueAt(Probabilities[written], previous, point);
                written++;
            }

            // What is still unwritten at the end of the walk, the largest value above all, lies on its last stretch.
            bool isEnd = nextOwn == Knots && nextOther == Knots;
            while (isEnd && written < Knots)
            {
                sketch[written] = ValueAt(Probabilities[written], previous, point);
                written++;
            }

            previous = point;
        }
    }

    private static DistributionPoint Mix(double value, double ownProbability, double otherProbability, double share) =>
        new(value, ((1 - share) * ownProbability) + (share * otherProbability));

    /// <summary>
    /// The distribution function at a value between the knot <paramref name="next"/> and the one before.
    /// </summary>
    private static double ProbabilityBelow(double value, ReadOnlySpan<double> knots, int next)
    {
        if (next == 0)
            return 0;
        if (next == Knots)
            return 1;

        double width = knots[next] - knots[next - 1];
        double rise = Probabilities[next] - Probabilities[next - 1];
        return Probabilities[next - 1] + (width > 0 ? (value - knots[next - 1]) / width * rise : 0);
    }

    /// <summary>On the straight line between two points, and never beyond the second.</summary>
    private static double ValueAt(double probability, DistributionPoint from, DistributionPoint to)
    {
        if (probability >= to.Probability)
            return to.Value;

        double fraction = (probability - from.Probability) / (to.Probability - from.Probability);
        return fraction < 1 ? from.Value + (fraction * (to.Value - from.Value)) : to.Value;
    }

    private readonly record struct DistributionPoint(double Value, double Probability);
}
