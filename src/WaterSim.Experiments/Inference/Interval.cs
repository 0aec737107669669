using WaterSim.Core.Numerics;

namespace WaterSim.Experiments.Inference;

internal readonly record struct Interval(double Low, double High)
{
    /// <summary>Wilson's 95% interval for a probability.</summary>
    public static Interval ForShare(double successes, long trials)
    {
        double z = NormalQuantile.Of(0.975),
            share = successes / trials,
            prior = z * z / trials;
        double centre = (share + (prior / 2)) / (1 + prior);
        double half = z * Math.Sqrt(((share * (1 - share)) + (prior / 4)) / trials) / (1 + prior);
        return new(successes == 0 ? 0 : centre - half, successes == trials ? 1 : centre + half);
    }
}

/// <summary>How far a stated probability can be trusted.</summary>
internal enum Assurance
{
    /// <summary>Proved at every sample size, under the stated assumptions.</summary>
    Exact,

    /// <summary>Proved only in the limit of long samples.</summary>
    Asymptotic,

    /// <summary>An estimate, with no proof.</summary>
    Heuristic,
}
