using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Hydrology.Generation;
using WaterSim.Network.Allocation;
using WaterSim.Network.Basins;
using WaterSim.Network.Compiler;
using WaterSim.Network.Simulation;

namespace WaterSim.Network.Accounts;

/// <summary>Says how often, and by how much, a negative inflow was taken as 0.</summary>
internal static class NegativeInflows
{
    // The first replications are run again to count them, for a few hundredths of a second.
    private const long NodeSteps = 2_000_000;
    private const int MaxReplications = 1_000;

    public static List<string> Find(BasinStep step, NetworkPresolver plan, IFlowSource? flows, Replica first)
    {
        var suspects = step.RawInflows.FindAll(inflow => !(inflow.Flow.Value >= 0));
        if (suspects.Count == 0)
            return [];

        var totals = suspects
            .SelectMany(inflow =>
                (Term[])[State.Total(Term.IfLess(inflow.Flow, 0, 1, 0)), State.Total(Term.Max(-inflow.Flow, 0))]
            )
            .ToList();
        long length = step.Clock.WarmupSteps + step.Clock.Steps,
            budget = Math.Max(1, NodeSteps / step.Basin.Nodes.Count);
        long steps = flows?.IsRandom == true ? Math.Min(length, budget) : length;
        int replications = flows?.IsRandom == true ? (int)Math.Clamp(budget / steps, 1, MaxReplications) : 1;
        var ensemble = new LaneSimulation(
            new StepProgram(step, plan, totals, []),
            flows,
            Math.Min(replications, LaneInterpreter.MaxLanes)
        );
        double[] sums = new double[totals.Count],
            rows = new double[totals.Count * LaneInterpreter.MaxLanes];
        int counted = 0;
        foreach (int[] chunk in Enumerable.Range(0, replications).Chunk(LaneInterpreter.MaxLanes))
        {
            try
            {
                ensemble.Start([
                    .. chunk.Select(i =>
                        first with
                        {
                            Streams = first.Streams with { Replication = first.Streams.Replication + i },
                        }
                    ),
                ]);
                ensemble.Advance(steps);
            }
            catch (InputException)
            {
                // The study itself may never have come to this replication, and its answer stands.
                break;
            }

            ensemble.Observe(rows);
            counted += chunk.Length;
            for (int cell = 0; cell < chunk.Length * totals.Count; cell++)
                sums[cell % totals.Count] += rows[cell];
        }

        string sample = flows?.IsRandom == true ? $" sampled from {Figures.Count(counted, "replication")}" : "";
        string unit = step.Basin.Unit is null ? "" : $" {step.Basin.Unit}";
        return
        [
            .. suspects
                .Index()
                .Where(inflow => sums[2 * inflow.Index] > 0)
                .Select(inflow =>
                    $"The flow at \"{inflow.Item.Place.Name}\" was negative in {sums[2 * inflow.Index]:N0} of {Figures.Count(counted * steps, "step")}{sample}, "
                    + $"by {Figures.Number(sums[(2 * inflow.Index) + 1])}{unit} in all, and was counted as 0."
                ),
        ];
    }
}
