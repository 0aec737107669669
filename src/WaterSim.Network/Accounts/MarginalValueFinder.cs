using WaterSim.Core.Models;
using WaterSim.Hydrology.Generation;
using WaterSim.Network.Allocation;
using WaterSim.Network.Basins;
using WaterSim.Network.Compiler;
using WaterSim.Network.Simulation;

namespace WaterSim.Network.Accounts;

/// <summary>
/// Runs a replication again and finds each step's dual values. Where those are not unique, it takes the one that holds
/// for an increase, by finding the best use of one more unit.
/// </summary>
internal sealed class MarginalValueFinder
{
    // Steps are examined until this many arcs have been looked at, which takes about a twentieth of a second. The year
    // is then finished, unless that takes ten times as long.
    private const long TargetEffort = 10_000_000;
    private const long MaxEffort = 10 * TargetEffort;

    private readonly BasinStep step;
    private readonly ResidualNetwork residual;
    private readonly List<Term> traced = [];
    private readonly TracedArc[] arcs;
    private readonly LimitTally[] limits;
    private readonly LinkTally[] links;
    private readonly VertexTally[] vertices;
    private readonly LaneSimulation run;
    private long steps;

    private MarginalValueFinder(BasinStep step, NetworkPresolver presolver, IFlowSource? flows)
    {
        this.step = step;
        residual = new ResidualNetwork(step.Problem);
        arcs =
        [
            .. step.Problem.Arcs.Select(arc => new TracedArc(Trace(arc.Flow), Trace(arc.Capacity), Trace(arc.Cost))),
        ];
        limits = [.. step.Limits.Select(limit => new LimitTally(limit, Trace(limit.IsReached), Trace(limit.Cost)))];
        links = [.. step.Basin.Links.Select(link => new LinkTally(link.Name, Trace(step.LinkFlows[link.Name])))];
        vertices = [.. step.Problem.Vertices.Select(vertex => new VertexTally(vertex.Place.Name))];
        run = new LaneSimulation(StepCompiler.ForTracing(step, presolver, traced), flows, lanes: 1);
    }

    private Clock Clock => step.Clock;

    public static MarginalValues Find(
        BasinStep step,
        NetworkPresolver presolver,
        IFlowSource? flows,
        Replica replica
    ) => new MarginalValueFinder(step, presolver, flows).Examine(replica);

    /// <summary>Gives the index by which the run will know a term.</summary>
    private int Trace(Term term)
    {
        traced.Add(term);
        return traced.Count - 1;
    }

    private MarginalValues Examine(Replica replica)
    {
        run.Start(replica.Parameters, replica.Streams);
        run.Advance(Clock.WarmupSteps);
        while (!HasSeenEnough())
        {
            run.Advance(1);
            steps++;
            ReadStep();
            ValueWater();
            ValueLimits();
        }

        double years = Clock.Timeline.YearsBetween(Clock.WarmupSteps, Clock.WarmupSteps + steps);
        return new MarginalValues(
            steps,
            Water: vertices.ToDictionary(vertex => vertex.Name, vertex => vertex.MeanValue),
            Flows: links.ToDictionary(link => link.Name, link => link.Carried / years),
            Limits:
            [
                .. limits.Select(limit => new LimitValue(limit.Limit, limit.BindingSteps / steps, limit.Saved / years)),
            ]
        );
    }

    private bool HasSeenEnough()
    {
        if (steps >= Clock.Steps || residual.Effort >= MaxEffort)
            return true;
        return residual.Effort >= TargetEffort && BeginsYear(Clock.WarmupSteps + steps);
    }

    private bool BeginsYear(long next) => Clock.Timeline.StepsIn(Clock.Timeline.YearsBefore(next)) == next;

    private void ReadStep()
    {
        for (int i = 0; i < arcs.Length; i++)
            residual.SetArc(i, run.Traced(arcs[i].Flow), run.Traced(arcs[i].Capacity), run.Traced(arcs[i].Cost));
        residual.FindPathsToAndFromGround();

        foreach (var link in links)
            link.Carried += run.Traced(link.Flow);
    }

    private void ValueWater()
    {
        for (int i = 0; i < vertices.Length; i++)
        {
            if (residual.CostToGround(i) is not { } cost)
                continue;
            vertices[i].Saved -= cost.Money;
            vertices[i].UsableSteps++;
        }
    }

    private void ValueLimits()
    {
        foreach (var tally in limits)
        {
            if (run.Traced(tally.IsReached) == 0)
                continue;
            if (residual.SavingFrom(tally.Limit.From, tally.Limit.To, run.Traced(tally.Cost)) is not { } saving)
                continue;

            tally.BindingSteps++;
            tally.Saved += saving;
        }
    }

    // In these, each int is the index of a traced term.
    private sealed record TracedArc(int Flow, int Capacity, int Cost);

    private sealed record LimitTally(RaisableLimit Limit, int IsReached, int Cost)
    {
        public double BindingSteps { get; set; }

        public double Saved { get; set; }
    }

    private sealed record LinkTally(string Name, int Flow)
    {
        public double Carried { get; set; }
    }

    private sealed record VertexTally(string Name)
    {
        /// <summary>The steps in which one more unit could have gone somewhere.</summary>
        public double UsableSteps { get; set; }

        public double Saved { get; set; }

        public double? MeanValue => UsableSteps > 0 ? Saved / UsableSteps : null;
    }
}
