using WaterSim.Core.Expressions;
using WaterSim.Experiments.Optimisation;

namespace WaterSim.Questions.Equilibria;

/// <summary>The values of <c>equilibrium</c>'s optional keys.</summary>
/// <param name="Tolerance">The regret that a player may be left with, as a share of its value.</param>
/// <param name="Validation">The replications that measure an end point; null to suit the model.</param>
/// <param name="Benchmarks">Formulas of the parameters, by name, to show beside each end point.</param>
internal sealed record EquilibriumOptions(
    SqgOptions Search,
    double Tolerance,
    long? Validation,
    IReadOnlyDictionary<string, Formula> Benchmarks
);
