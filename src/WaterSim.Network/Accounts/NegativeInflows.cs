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
    private const long MaxNodeSteps = 2_000_000;
    private const int MaxReplications = 1_000;

    public static List<string> Warnings(BasinStep step, NetworkPresolver presolver, IFlowSource? flows, Replica first)
    {
        var suspects = step.RawInflows.FindAll(inflow => MayBeNegative(inflow.Flow));
        if (suspects.Count == 0)
            return [];

        // For each suspect, its negative steps and their volume.
        List<Term> totals = [];
        foreach (var (_, flow) in suspects)
        {
            totals.Add(State.Total(Term.IfLess(flow, 0, 1, 0)));
            totals.Add(State.Total(Term.Max(-flow, 0)));
        }

        bool isRandom = flows is { IsRandom: true };
        var (replications, steps) = isRandom ? SampleSize(step) : (1, step.Clock.TotalSteps);
        var program = StepCompiler.ForOutputs(step, presolver, totals);
        var (sums, counted) = AddUpOutputs(program, flows, first, replications, steps);

        string allSteps = Figures.Count(counted * steps, "step");
        string sample = isRandom ? $" sampled from {Figures.Count(counted, "replication")}" : "";
        string unit = step.Basin.Unit is null ? "" : $" {step.Basin.Unit}";
        List<string> warnings = [];
        foreach (var (i, suspect) in suspects.Index())
        {
            double negativeSteps = sums[2 * i];
            double volume = sums[(2 * i) + 1];
            if (negativeSteps > 0)
            {
                warnings.Add(
                    $"The flow at \"{suspect.Place.Name}\" was negative in {negativeSteps:N0} of {allSteps}{sample}, "
                        + $"by {Figures.Number(volume)}{unit} in all, and was counted as 0."
                );
            }
        }

        return warnings;
    }

    private static bool MayBeNegative(Term flow) => !flow.IsConstant || flow.Value < 0;

    private static (int Replications, long Steps) SampleSize(BasinStep step)
    {
        long budget = Math.Max(1, MaxNodeSteps / step.Basin.Nodes.Count);
        long steps = Math.Min(step.Clock.TotalSteps, budget);
        return ((int)Math.Clamp(budget / steps, 1, MaxReplications), steps);
    }

    /// <summary>Each output's sum over some replications, and how many of those could be run.</summary>
    private static (double[] Sums, int Counted) AddUpOutputs(
        StepProgram program,
        IFlowSource? flows,
        Replica first,
        int replications,
        long steps
    )
    {
        var simulation = new LaneSimulation(program, flows, Math.Min(replications, LaneInterpreter.MaxLanes));
        int width = program.Outputs.Length;
        double[] sums = new double[width];
        double[] rows = new double[width * LaneInterpreter.MaxLanes];
        int counted = 0;
        foreach (var replicas in Enumerable.Range(0, replications).Select(After).Chunk(LaneInterpreter.MaxLanes))
        {
            try
            {
                simulation.Start(replicas);
                simulation.Advance(steps);
            }
            catch (InputException)
            {
                // The study itself may never have come to this replication, and its answer stands.
                break;
            }

            simulation.Observe(rows);
            counted += replicas.Length;
            for (int cell = 0; cell < replicas.Length * width; cell++)
                sums[cell % width] += rows[cell];
        }

        return (sums, counted);

        Replica After(int count) =>
            new(first.Parameters, first.Streams with { Replication = first.Streams.Replication + count });
    }
}
