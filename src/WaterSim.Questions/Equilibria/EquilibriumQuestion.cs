using WaterSim.Core.Random;
using WaterSim.Experiments.Games;
using WaterSim.Experiments.Optimisation;
using WaterSim.Experiments.Procedures;
using WaterSim.Questions.Findings;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Equilibria;

/// <summary>Where do several players settle, when each sets its own parameters for its own objective?</summary>
/// <param name="players">The followers, and then the leader if there is one.</param>
internal sealed class EquilibriumQuestion(NamedPlayer[] players, EquilibriumOptions options) : Question
{
    // By default an end point is measured on replications of so many model steps in all, up to a limit.
    private const double ValidationSteps = 2.5e6;
    private const long MaxValidationReplications = 4000;

    public override Procedure Start(Plan plan, ulong seed)
    {
        var model = plan.Model.Info;
        var validation = ValidationSample.For(model, options.Validation, ValidationSteps, MaxValidationReplications);
        ulong key = Seeds.Derive(seed, "equilibrium");
        return new EquilibriumSweep { Games = [.. plan.InStudyOrder().Select(StartIn)] };

        Equilibrium StartIn(int alternative)
        {
            Player[] followers = [.. players.Where(player => !player.Leads).Select(player => player.In(alternative))];
            var leader = Array.Find(players, player => player.Leads)?.In(alternative);
            var game = Game.Of(followers, leader, model, options.Search, validation, key);
            return Equilibrium.Start(game, options.Tolerance);
        }
    }

    public override Finding Conclude(Plan plan, Procedure finished) =>
        new EquilibriumFinding(plan, players, options, ((EquilibriumSweep)finished).Results()).Write();
}
