using WaterSim.Core.Numerics;
using WaterSim.Hydrology.Models;

namespace WaterSim.Hydrology.Fitting;

/// <summary>What chooses between orders: Akaike's information criterion, or the Bayesian one.</summary>
internal enum InformationCriterion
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

    /// <summary>Box-Cox's power.</summary>
    public double? Lambda { get; init; }

    public InformationCriterion Criterion { get; init; }

    public InnovationKind Innovations { get; init; }

    /// <summary>By default, a record with seasons is deseasonalised unless the order has seasonal terms.</summary>
    public bool? Deseasonalise { get; init; }

    /// <summary>Steps in a bootstrap's block.</summary>
    public int? Block { get; init; }

    /// <summary>How many blocks a nearest-neighbour bootstrap draws among.</summary>
    public int? Neighbours { get; init; }

    public string CriterionName => Criterion == InformationCriterion.Aic ? "AIC" : "BIC";

    /// <summary>The information criterion. Less is better.</summary>
    public double CriterionValue(double logLikelihood, int parameters, long observations)
    {
        double penalty = Criterion == InformationCriterion.Aic ? 2 : PortableMath.Log(observations);
        return (-2 * logLikelihood) + (parameters * penalty);
    }
}
