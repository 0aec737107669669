using WaterSim.Core.Numerics;
using WaterSim.Hydrology.Models;

namespace WaterSim.Hydrology.Fitting;

internal enum ModelFamily
{
    Auto,
    Arma,
    PeriodicAr,
    ThomasFiering,
    NormalScores,
    Fgn,
    BlockBootstrap,
    NearestNeighbour,
}

internal enum Criterion
{
    Aic,
    Bic,
}

/// <summary>What the user has decided about a fit. Whatever is null is chosen from the record.</summary>
internal sealed record FitOptions(ModelFamily Family = ModelFamily.Auto)
{
    /// <summary>In the order of <see cref="ModelFamily"/>.</summary>
    public static IReadOnlyList<string> FamilyNames { get; } =
    ["auto", "arma", "periodic-ar", "thomas-fiering", "normal-scores", "fgn", "block-bootstrap", "nearest-neighbour"];

    /// <summary>A periodic autoregression uses only its P.</summary>
    public ArmaOrder? Order { get; init; }

    public TransformKind? Transform { get; init; }

    public double? Lambda { get; init; }

    public Criterion Criterion { get; init; }

    public InnovationKind Innovations { get; init; }

    /// <summary>By default, a record with seasons is deseasonalised unless the order has seasonal terms.</summary>
    public bool? Deseasonalise { get; init; }

    public int? Block { get; init; }

    public int? Neighbours { get; init; }

    public string CriterionName => Criterion == Criterion.Aic ? "AIC" : "BIC";

    /// <summary>The information criterion. Less is better.</summary>
    public double Score(double logLikelihood, int parameters, long observations) =>
        (-2 * logLikelihood) + (parameters * (Criterion == Criterion.Aic ? 2 : PortableMath.Log(observations)));
}
