using WaterSim.Core.Models;
using WaterSim.Hydrology.Generation;
using WaterSim.Network.Allocation;
using WaterSim.Network.Basins;
using WaterSim.Network.Compiler;
using WaterSim.Network.Simulation;

namespace WaterSim.Network.Accounts;

/// <summary>
/// What one more unit of water, or of a limit, would have saved in each step of one replication: the step's dual
/// values. Where those are not unique, this takes the one that holds for an increase, by finding the best use of that
/// unit.
/// </summary>
/// <param name="Water">The mean value by node; null where more water could never go anywhere.</param>
/// <param name="Flows">Each link's flow a year.</param>
internal sealed record MarginalValues(
    long Steps,
    IReadOnlyDictionary<string, double?> Water,
    IReadOnlyDictionary<string, double> Flows,
    IReadOnlyList<(Limit Limit, double Binding, double Value)> Limits
)
{
    // Steps are examined until this many arcs have been looked at: about a twentieth of a second.
    private const long Effort = 10_000_000;

    public static MarginalValues Of(BasinStep step, NetworkPresolver plan, IFlowSource? flows, Replica replica)
    {
        var (arcs, limits, links, clock) = (step.Problem.Arcs, step.Limits, step.Basin.Links, step.Clock);
        Term[] watched =
        [
            .. arcs.SelectMany(arc => (Term[])[arc.Flow, arc.Capacity, arc.Cost]),
            .. limits.SelectMany(limit => (Term[])[limit.Reached, limit.Cost]),
            .. links.Select(link => link.LastFlow.AfterStep!),
        ];
        int firstLimit = 3 * arcs.Count,
            firstLink = firstLimit + (2 * limits.Count);
        var run = new LaneSimulation(new StepProgram(step, plan, [], watched), flows, 1);
        run.Start(replica.Parameters, replica.Streams);
        run.Advance(clock.WarmupSteps);

        var residual = new ResidualNetwork(step.Problem);
        var vertices = step.Problem.Vertices;
        double[] water = new double[vertices.Count],
            usable = new double[vertices.Count],
            carried = new double[links.Count];
        double[] binding = new double[limits.Count],
            saved = new double[limits.Count];
        long steps = 0;
        for (
            ;
            steps < clock.Steps
                && (residual.Effort < Effort || !EndsYear(clock, steps))
                && residual.Effort < 10 * Effort;
            steps++
        )
        {
            run.Advance(1);
            for (int i = 0; i < arcs.Count; i++)
                residual.Set(i, run.Watched(3 * i), run.Watched((3 * i) + 1), run.Watched((3 * i) + 2));
            for (int i = 0; i < links.Count; i++)
                carried[i] += run.Watched(firstLink + i);

            residual.Price();
            for (int i = 0; i < vertices.Count; i++)
            {
                if (residual.ToGround(i) is { } cost)
                    (water[i], usable[i]) = (water[i] - cost.Money, usable[i] + 1);
            }

            for (int i = 0; i < limits.Count; i++)
            {
                if (
                    run.Watched(firstLimit + (2 * i)) > 0
                    && residual.Gain(limits[i].From, limits[i].To, run.Watched(firstLimit + (2 * i) + 1)) is { } gain
                )
                    (binding[i], saved[i]) = (binding[i] + 1, saved[i] + gain);
            }
        }

        double years = clock.Timeline.YearsBetween(clock.WarmupSteps, clock.WarmupSteps + steps);
        return new MarginalValues(
            steps,
            vertices
                .Index()
                .ToDictionary(
                    vertex => vertex.Item.Place.Name,
                    vertex => usable[vertex.Index] > 0 ? water[vertex.Index] / usable[vertex.Index] : (double?)null
                ),
            links.Index().ToDictionary(link => link.Item.Name, link => carried[link.Index] / years),
            [.. limits.Select((limit, i) => (limit, binding[i] / steps, saved[i] / years))]
        );
    }

    private static bool EndsYear(Clock clock, long steps) =>
        clock.Timeline.StepsIn(clock.Timeline.YearsBefore(clock.WarmupSteps + steps)) == clock.WarmupSteps + steps;
}
