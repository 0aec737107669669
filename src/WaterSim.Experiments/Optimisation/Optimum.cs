using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Selection;

namespace WaterSim.Experiments.Optimisation;

/// <summary>The best rule that an <see cref="Optimiser"/> found, measured on fresh random numbers.</summary>
/// <param name="Outputs">At that rule.</param>
/// <param name="StartingRule">Null if the model is undefined there.</param>
/// <param name="Slices">By variable. Points where the model is undefined are left out.</param>
[Stored("optimum")]
internal sealed record Optimum(
    OptimisationProblem Problem,
    SqgSearch[] Searches,
    ChosenRule Chosen,
    Moments[] Outputs,
    StartingRule? StartingRule,
    SlicePoint[][] Slices
) : FinalStage;

/// <summary>The winner of the selection among the searches' ends and the starting rule.</summary>
/// <param name="Point">In the unit box.</param>
/// <param name="Search">The search that ended there; null if the starting rule won.</param>
/// <param name="Indifference">The one that the selection reached.</param>
internal sealed record ChosenRule(double[] Point, int? Search, Decision Decision, double Indifference);

/// <summary>The rule that the study started from, on the same random numbers as the optimum.</summary>
/// <param name="Change">The objective at the optimum less that here, replication by replication.</param>
internal sealed record StartingRule(Moments[] Outputs, Moments Change);
