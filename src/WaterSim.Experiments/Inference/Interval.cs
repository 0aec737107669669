using WaterSim.Core.Numerics;

namespace WaterSim.Experiments.Inference;

/// <summary>The numbers from <paramref name="Low"/> to <paramref name="High"/>.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public static Interval Around(double centre, double halfWidth) => new(centre - halfWidth, centre + halfWidth);

    /// <summary>Wilson's 95% interval for a probability.</summary>
    public static Interval ForShare(double successes, long trials)
    {
        double z = NormalQuantile.Of(0.975);
        double share = successes / trials;
        double correction = z * z / trials;
        double centre = (share + (correction / 2)) / (1 + correction);
        double halfWidth = z * Math.Sqrt(((share * (1 - share)) + (correction / 4)) / trials) / (1 + correction);

        // Rounding must not move an end off 0 or 1.
        double low = successes == 0 ? 0 : centre - halfWidth;
        double high = successes == trials ? 1 : centre + halfWidth;
        return new Interval(low, high);
    }
}
