using WaterSim.Core.Expressions;
using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Network.Allocation;
using WaterSim.Network.Basins;
using WaterSim.Network.Compiler;
using WaterSim.Network.Simulation;
using WaterSim.Studies.Models;

namespace WaterSim.Network.Reading;

/// <summary>
/// Finds the faults that only show in the network as a whole: by its shape, by starting every alternative, and by a
/// short trial.
/// </summary>
internal sealed class NetworkChecks(NetworkDefinition definition, ModelContext context)
{
    private const int MaxNamed = 6,
        MaxAlternativesTried = 8;

    // The trial is kept to a few hundredths of a second.
    private const long TrialNodeSteps = 100_000,
        ShortestTrial = 12;

    private readonly BasinStep step = definition.Step;
    private readonly HashSet<Requirement> broken = new(ReferenceEqualityComparer.Instance);
    private Replica[] group = [];

    private Diagnostics Diagnostics => context.Diagnostics;

    public void Run()
    {
        if (!Diagnostics.HasErrors)
        {
            WarnOfIslands();
            WarnOfCostRange();
        }

        // Demands that share their shortages differ by a slice at most, which the user has accepted.
        var mayTie = step
            .Basin.Nodes.Where(node => node is Reservoir or Demand { Slices: 1 })
            .Select(node => $"{node.Name}.{(node is Demand ? "deficit" : "storage")}")
            .ToHashSet();
        (string Name, Term Value)[] watched = [.. step.Series.Where(column => mayTie.Contains(column.Name))];
        Term[] terms =
        [
            .. watched.Select(column => column.Value),
            step.Ledger.Inflow,
            Term.Sum(step.Basin.Nodes.OfType<Demand>().Select(demand => demand.Wanted)),
        ];
        var program = new StepProgram(step, definition.Allocation, [], terms);
        var ensemble = new LaneSimulation(
            program,
            definition.Flows,
            Math.Min(context.Alternatives.Count, LaneInterpreter.MaxLanes)
        )
        {
            OnBreach = Report,
        };
        Diagnostics.Catch(() =>
        {
            foreach (var chunk in Enumerable.Range(0, context.Alternatives.Count).Chunk(LaneInterpreter.MaxLanes))
            {
                Start(ensemble, chunk);
                if (ensemble.FindEndlessLoop() is { } loop)
                    Diagnostics.Add(loop);
            }

            if (!Diagnostics.HasErrors)
                Try(ensemble, terms, [.. watched.Select(column => column.Name[..column.Name.LastIndexOf('.')])]);
            return ensemble;
        });
    }

    private static string List(IEnumerable<string> names) =>
        string.Join(", ", names.Take(MaxNamed).Select(name => $"\"{name}\""))
        + (names.Count() > MaxNamed ? $" and {names.Count() - MaxNamed} more" : "");

    private void Start(LaneSimulation ensemble, int[] alternatives)
    {
        group =
        [
            .. alternatives.Select(i => new Replica(
                context.Alternatives[i].Parameters,
                new RandomStreams(0, i, 0, Common: true)
            )),
        ];
        ensemble.Start(group);
    }

    private void Report(Requirement requirement, Diagnostic diagnostic, int lane)
    {
        if (!broken.Add(requirement) || (requirement.IsKnockOn && Diagnostics.HasErrors))
            return;

        // A number that could not be read stands as a bare variable, and its fault is known.
        var variables = Term.Reachable([requirement.Term, requirement.Low, requirement.High], term => term.Operands);
        if (Diagnostics.HasErrors && variables.Exists(term => term.GetType() == typeof(Variable)))
            return;
        Expression[] parameters =
        [
            .. variables.OfType<Parameter>().Select(parameter => new Name(context.Parameters.Names[parameter.Index])),
        ];
        Diagnostics.Add(
            diagnostic with
            {
                Fix =
                    context.Explain(context.Alternatives[group[lane].Streams.Alternative], parameters) + diagnostic.Fix,
            }
        );
    }

    /// <summary>
    /// Runs a few alternatives for a while, beside twins that break ties by the reverse order of names.
    /// </summary>
    private void Try(LaneSimulation ensemble, Term[] terms, string[] names)
    {
        int count = context.Alternatives.Count,
            lanes = Math.Min(count, MaxAlternativesTried);
        int[] spread =
        [
            .. Enumerable.Range(0, lanes).Select(i => (int)((long)i * (count - 1) / Math.Max(1, lanes - 1))),
        ];
        bool mayTie =
            step.Basin.Nodes.Count(node => node is Demand) > 1 || step.Basin.Nodes.Count(node => node is Reservoir) > 1;
        var twin = mayTie
            ? new LaneSimulation(
                new StepProgram(step, new NetworkPresolver(step.Problem, reverseNames: true), [], terms),
                definition.Flows,
                lanes
            )
            : null;
        Start(ensemble, spread);
        twin?.Start(group);

        var clock = step.Clock;
        long steps = Math.Min(
            clock.WarmupSteps + clock.Steps,
            Math.Max(ShortestTrial, TrialNodeSteps / Math.Max(1, step.Basin.Nodes.Count * lanes))
        );
        double inflow = 0,
            demand = 0;
        for (long t = 0; t < steps; t++)
        {
            ensemble.Advance(1);
            if (Diagnostics.HasErrors)
                return;
            inflow += ensemble.Watched(names.Length);
            demand += ensemble.Watched(names.Length + 1);
            twin?.Advance(1);
            for (int lane = 0; lane < lanes && twin is not null; lane++)
            {
                if (WarnOfTie(ensemble, twin, lane, names, t))
                    twin = null;
            }
        }

        WarnOfScale(inflow / steps, demand / steps);
    }

    private bool WarnOfTie(LaneSimulation ensemble, LaneSimulation twin, int lane, string[] names, long t)
    {
        const double Rounding = 1e-7;
        double scale = ensemble.Watched(names.Length, lane) + ensemble.Watched(names.Length + 1, lane);
        List<string>? tied = null;
        for (int i = 0; i < names.Length; i++)
        {
            if (
                Math.Abs(ensemble.Watched(i, lane) - twin.Watched(i, lane))
                > Rounding * (scale + ensemble.Watched(i, lane))
            )
                (tied ??= []).Add(names[i]);
        }

        if (tied is null)
            return false;
        Diagnostics.Warning(
            step.Basin.Nodes.First(node => node.Name == tied[0]).Place.Where,
            $"Equal costs leave a tie for water among {List(tied)}, first on {step.Clock.Timeline[t]}. It goes to the name that sorts first.",
            "To decide it yourself, give them different costs, values or priorities. Demands can share it with \"shortage_slices: 20\"."
        );
        return true;
    }

    private void WarnOfScale(double inflow, double demand)
    {
        const double Suspect = 20_000;
        bool isRiverFed = !step.Basin.Nodes.Any(node => node is Source);
        if (inflow > 0 && demand > 0 && (inflow > Suspect * demand || (isRiverFed && demand > Suspect / 100 * inflow)))
        {
            Diagnostics.Warning(
                step.RawInflows[0].Place.Where,
                $"Inflows average {Figures.Number(inflow)} a step and demands {Figures.Number(demand)}, so their units may be mixed up.",
                "Every volume is for one step, in the model's unit. State a record's own unit in \"inflows.unit\"."
            );
        }
    }

    private void WarnOfIslands()
    {
        var basin = step.Basin;
        (string From, string To)[] ways =
        [
            .. basin.Links.Select(link => (link.From.Name, link.To.Name)),
            .. basin
                .Nodes.OfType<Demand>()
                .Where(demand => demand.Return is not null)
                .Select(demand => (demand.Name, demand.Return!.To.Name)),
        ];
        var neighbours = ways.Concat(ways.Select(way => (From: way.To, To: way.From)))
            .ToLookup(way => way.From, way => way.To);
        HashSet<string> seen = [];
        var islands = basin
            .Nodes.Select(node => (node.Place, Names: Spread([node.Name], neighbours, seen)))
            .Where(island => island.Names.Count > 0)
            .ToList();
        foreach (var (place, names) in islands.OrderByDescending(island => island.Names.Count).Skip(1))
            Diagnostics.Warning(
                place.Where,
                $"No link joins {List(names)} to the rest of the network.",
                "Add the missing link, unless this island is meant to stand alone."
            );

        HashSet<string> wet = [];
        Spread(
            basin.Nodes.Where(node => node is Inflow or Source or Reservoir).Select(node => node.Name),
            ways.ToLookup(way => way.From, way => way.To),
            wet
        );
        foreach (
            var demand in basin
                .Nodes.OfType<Demand>()
                .Where(demand => !wet.Contains(demand.Name) && neighbours.Contains(demand.Name))
        )
            Diagnostics.Warning(
                demand.Place.Where,
                $"No water can reach \"{demand.Name}\".",
                "Check the direction of the links that should feed it."
            );

        static List<string> Spread(IEnumerable<string> from, ILookup<string, string> next, HashSet<string> seen)
        {
            List<string> found = [.. from.Where(seen.Add)];
            for (int i = 0; i < found.Count; i++)
                found.AddRange(next[found[i]].Where(seen.Add));
            return found;
        }
    }

    private void WarnOfCostRange()
    {
        var priced = step
            .Problem.Arcs.Where(arc => arc.Cost.IsConstant && !arc.Cost.IsZero)
            .OrderBy(arc => Math.Abs(arc.Cost.Value))
            .ToList();
        if (
            priced is [var least, .., var most]
            && Math.Abs(least.Cost.Value) < 100 * CostTable.Resolution(definition.Allocation.Graph)
        )
        {
            Diagnostics.Warning(
                most.Place.Where,
                $"Costs range from {Math.Abs(least.Cost.Value):G6} at \"{least.Place.Name}\" to {Math.Abs(most.Cost.Value):G6} at \"{most.Place.Name}\", too far for the smallest to steer reliably.",
                "Use \"priority\" in place of a huge penalty."
            );
        }
    }
}
