namespace WaterSim.Hydrology.Models;

/// <summary>The families of distribution that innovations may have.</summary>
internal enum InnovationKind
{
    Normal,
    Lognormal,
    Pearson3,
    Johnson,

    /// <summary>The fit's own residuals, resampled.</summary>
    Residuals,
}

/// <summary>The distribution of a site's innovations, scaled to mean 0 and variance 1.</summary>
/// <param name="Kurtosis">3 for the normal distribution. Only Johnson's family can follow it.</param>
internal sealed record Innovations(InnovationKind Kind, double Skew = 0, double Kurtosis = 3)
{
    public const double MaxSkew = 20;

    public static Innovations Normal { get; } = new(InnovationKind.Normal);

    /// <summary>In the order of <see cref="InnovationKind"/>.</summary>
    public static IReadOnlyList<string> Names { get; } = ["normal", "lognormal", "pearson3", "johnson", "residuals"];

    /// <summary>What is resampled. All sites draw the same position, which keeps their cross-correlation.</summary>
    public double[] Residuals { get; init; } = [];
}
