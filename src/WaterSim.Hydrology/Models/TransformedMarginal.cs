using System.Runtime.CompilerServices;

namespace WaterSim.Hydrology.Models;

/// <summary>
/// A marginal in which transform(flow) = mean + shift[season] + scale[season] x score. Without seasons, both lists are
/// empty.
/// </summary>
internal sealed class TransformedMarginal(Transform transform, double mean, double[] shift, double[] scale) : Marginal
{
    public Transform Transform => transform;

    public double Mean => mean;

    public double[] SeasonalShift => shift;

    public double[] SeasonalScale => scale;

    public bool IsSeasonal => shift.Length > 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int ToFlows(Span<double> values, ReadOnlySpan<int> seasons)
    {
        if (IsSeasonal)
        {
            for (int t = 0; t < values.Length; t++)
                values[t] = mean + shift[seasons[t]] + (scale[seasons[t]] * values[t]);
        }
        else
        {
            double level = mean;
            foreach (ref double value in values)
                value += level;
        }

        return transform.Invert(values, mean);
    }

    public override double ToScore(double flow, int season)
    {
        double departure = transform.Apply(flow) - mean;
        if (!IsSeasonal)
            return departure;

        // A season that never varies scores 0, but a gap stays one.
        return scale[season] > 0 ? (departure - shift[season]) / scale[season] : 0 * departure;
    }
}
