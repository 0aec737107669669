using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.Games;

/// <summary>The same game in each of a study's alternatives, side by side.</summary>
[Stored("tournament")]
internal sealed class EquilibriumSweep : Procedure
{
    public required Equilibrium[] Games { get; init; }

    public override Round? Next() => ProcedureGroup.Next(Games);

    public override void Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed) =>
        ProcedureGroup.Accept(Games, outcomes, elapsed);

    /// <summary>Each alternative's, once all have finished.</summary>
    public EquilibriumResult[] Results() => [.. Games.Select(game => game.Result)];
}
