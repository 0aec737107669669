using WaterSim.Core.Expressions;
using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Network.Allocation;
using WaterSim.Network.Basins;
using WaterSim.Network.Compiler;
using WaterSim.Network.Reading;
using WaterSim.Network.Simulation;
using WaterSim.Studies.Models;

namespace WaterSim.Network.Checks;

/// <summary>
/// Starts every alternative, to find numbers that are out of range. Then runs a few of them for a while, to find steps
/// with no solution, ties for water, and units that are mixed up.
/// </summary>
internal sealed class TrialRun
{
    private const int MaxAlternatives = LaneInterpreter.MaxLanes;

    // The trial is kept to a few hundredths of a second.
    private const long MaxNodeSteps = 100_000;
    private const long MinSteps = 12;

    // The share of the water at hand by which two allocations must differ to show a tie.
    private const double TieTolerance = 1e-7;

    // Past these ratios of mean inflow and mean demand, their units are suspect.
    private const double MaxInflowOverDemand = 20_000;
    private const double MaxDemandOverInflow = 200;

    private readonly NetworkDefinition definition;
    private readonly ModelContext context;
    private readonly BasinStep step;
    private readonly HashSet<Requirement> reported = new(ReferenceEqualityComparer.Instance);

    // The nodes whose water could depend on a tie. The traced terms are their deficits or storages, in this order, and
    // then the basin's inflow and its demand.
    private readonly BasinNode[] rivals;
    private readonly Term[] traced;
    private readonly LaneSimulation simulation;

    // What is in each lane.
    private Replica[] replicas = [];

    public TrialRun(NetworkDefinition definition, ModelContext context)
    {
        this.definition = definition;
        this.context = context;
        step = definition.Step;

        // Demands that share their shortages differ by a slice at most, which the user has accepted.
        rivals = [.. step.Basin.Nodes.Where(node => node is Reservoir or Demand { Slices: 1 })];
        var columns = step.Series.ToLookup(column => column.Name, column => column.Value);
        var allocations = rivals.Select(node => columns[ColumnOf(node)].First());
        var totalDemand = Term.Sum(step.Basin.Nodes.OfType<Demand>().Select(demand => demand.Wanted));
        traced = [.. allocations, step.Ledger.Inflow, totalDemand];

        var program = StepCompiler.ForTracing(step, definition.Presolver, traced);
        simulation = new LaneSimulation(program, definition.Flows, Lanes) { OnViolation = ReportViolation };
    }

    private Diagnostics Diagnostics => context.Diagnostics;

    private int Lanes => Math.Min(context.Alternatives.Count, MaxAlternatives);

    public void Run()
    {
        foreach (int[] alternatives in Enumerable.Range(0, context.Alternatives.Count).Chunk(MaxAlternatives))
        {
            Start(alternatives);
            if (simulation.FindNegativeCycle() is { } cycle)
                Diagnostics.Add(cycle);
        }

        if (!Diagnostics.HasErrors)
            RunForAWhile();
    }

    private static string ColumnOf(BasinNode rival) =>
        rival is Demand ? $"{rival.Name}.deficit" : $"{rival.Name}.storage";

    private double InflowIn(int lane) => simulation.Traced(rivals.Length, lane);

    private double DemandIn(int lane) => simulation.Traced(rivals.Length + 1, lane);

    private void Start(int[] alternatives)
    {
        replicas = Array.ConvertAll(alternatives, ReplicaOf);
        simulation.Start(replicas);
    }

    private Replica ReplicaOf(int alternative) =>
        new(
            context.Alternatives[alternative].Parameters,
            new RandomStreams(Key: 0, alternative, Replication: 0, Common: true)
        );

    private void ReportViolation(Requirement requirement, Diagnostic diagnostic, int lane)
    {
        if (!reported.Add(requirement))
            return;

        // A number that could not be read stands as a placeholder, and its fault is known.
        Variable[] variables = [.. Term.VariablesIn(requirement.Terms)];
        bool mayFollowFromOtherError = requirement.IsKnockOn || variables.Any(variable => variable.IsPlaceholder);
        if (mayFollowFromOtherError && Diagnostics.HasErrors)
            return;

        var alternative = context.Alternatives[replicas[lane].Streams.Alternative];
        var parameterNames = variables
            .OfType<Parameter>()
            .Select(parameter => context.Parameters.Names[parameter.Index]);
        string explanation = context.Explain(alternative, [.. parameterNames.Select(name => new Name(name))]);
        Diagnostics.Add(diagnostic with { Fix = explanation + diagnostic.Fix });
    }

    private void RunForAWhile()
    {
        var twin = CreateTwin();
        Start(SpreadOfAlternatives());
        twin?.Start(replicas);

        long affordable = MaxNodeSteps / Math.Max(1, step.Basin.Nodes.Count * Lanes);
        long steps = Math.Min(step.Clock.TotalSteps, Math.Max(MinSteps, affordable));
        double inflow = 0;
        double demand = 0;
        for (long t = 0; t < steps; t++)
        {
            simulation.Advance(1);
            if (Diagnostics.HasErrors)
                return;
            inflow += InflowIn(lane: 0);
            demand += DemandIn(lane: 0);

            // One warning is enough, and after a tie the two go their own ways.
            twin?.Advance(1);
            if (twin is not null && WarnOfTie(twin, t))
                twin = null;
        }

        WarnOfUnits(inflow / steps, demand / steps);
    }

    /// <summary>
    /// The same network with its ties broken by the reverse order of names; null if it can have none.
    /// </summary>
    private LaneSimulation? CreateTwin()
    {
        var nodes = step.Basin.Nodes;
        bool mayTie = nodes.Count(node => node is Demand) > 1 || nodes.Count(node => node is Reservoir) > 1;
        if (!mayTie)
            return null;

        var reversed = new NetworkPresolver(step.Problem, reverseNames: true);
        return new LaneSimulation(StepCompiler.ForTracing(step, reversed, traced), definition.Flows, Lanes);
    }

    /// <summary>One for each lane, evenly spaced from the first to the last.</summary>
    private int[] SpreadOfAlternatives()
    {
        long last = context.Alternatives.Count - 1;
        int gaps = Math.Max(1, Lanes - 1);
        return [.. Enumerable.Range(0, Lanes).Select(lane => (int)(lane * last / gaps))];
    }

    /// <summary>False if the twin has allocated the step's water in the same way in every lane.</summary>
    private bool WarnOfTie(LaneSimulation twin, long t)
    {
        for (int lane = 0; lane < Lanes; lane++)
        {
            var tied = RivalsThatDiffer(twin, lane);
            if (tied.Count == 0)
                continue;

            string names = NetworkChecks.Quote(tied.ConvertAll(node => node.Name));
            Diagnostics.Warning(
                tied[0].Place.Where,
                $"Equal costs leave a tie for water among {names}, first on {step.Clock.Timeline[t]}. "
                    + "It goes to the name that sorts first.",
                "To decide it yourself, give them different costs, values or priorities. "
                    + "Demands can share it with \"shortage_slices: 20\"."
            );
            return true;
        }

        return false;
    }

    private List<BasinNode> RivalsThatDiffer(LaneSimulation twin, int lane)
    {
        double waterAtHand = InflowIn(lane) + DemandIn(lane);
        List<BasinNode> differing = [];
        for (int i = 0; i < rivals.Length; i++)
        {
            double own = simulation.Traced(i, lane);
            if (Math.Abs(own - twin.Traced(i, lane)) > TieTolerance * (waterAtHand + own))
                differing.Add(rivals[i]);
        }

        return differing;
    }

    private void WarnOfUnits(double inflow, double demand)
    {
        bool hasSource = step.Basin.Nodes.Any(node => node is Source);
        bool isFlooded = inflow > MaxInflowOverDemand * demand;
        bool isStarved = !hasSource && demand > MaxDemandOverInflow * inflow;
        if (inflow > 0 && demand > 0 && (isFlooded || isStarved))
        {
            Diagnostics.Warning(
                step.RawInflows[0].Place.Where,
                $"Inflows average {Figures.Number(inflow)} a step and demands {Figures.Number(demand)}, "
                    + "so their units may be mixed up.",
                "Every volume is for one step, in the model's unit. State a record's own unit in \"inflows.unit\"."
            );
        }
    }
}
