using WaterSim.Experiments.Games;
using WaterSim.Experiments.Regions;
using WaterSim.Questions.Keys;

namespace WaterSim.Questions.Equilibria;

/// <summary>A player as a study states it.</summary>
/// <param name="Regions">One for each alternative, since it starts from that alternative's own values.</param>
internal sealed record NamedPlayer(string Name, Objective Objective, bool Leads, FeasibleRegion[] Regions)
{
    public Player In(int alternative) => new(Objective.Goal, Regions[alternative]);
}
