using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Generation;
using WaterSim.Inflows.Reading;
using WaterSim.Network.Accounts;
using WaterSim.Network.Allocation;
using WaterSim.Network.Basins;
using WaterSim.Network.Compiler;
using WaterSim.Network.Report;
using WaterSim.Network.Simulation;
using WaterSim.Studies.Models;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Network.Reading;

/// <summary>A network that has been read, ready to be compiled for the outputs that its question needs.</summary>
/// <param name="hasTrend">Whether one year is unlike another, so that a run cannot go on past its end.</param>
internal sealed class NetworkDefinition(BasinStep step, ModelInflows? inflows, OutputsReader available, bool hasTrend)
    : ModelDefinition
{
    private StepProgram? seriesProgram;

    public BasinStep Step => step;

    public NetworkPresolver Presolver { get; } = new(step.Problem);

    public IFlowSource? Flows => inflows?.Source;

    public override IReadOnlyList<Output> Outputs => available.Reported;

    public override IReadOnlyList<Output> OptionalOutputs => available.Optional;

    private Clock Clock => step.Clock;

    public override IModel Build(IReadOnlyList<Output> outputs)
    {
        var program = StepCompiler.ForOutputs(
            step,
            Presolver,
            [.. outputs.Select(output => available.TermOf(output.Name))]
        );
        var flowsUsed = program.Columns.Length > 0 ? Flows : null;
        var info = new ModelInfo
        {
            Outputs = [.. outputs],
            Steps = Clock.Steps,
            WarmupSteps = Clock.WarmupSteps,
            StepsPerYear = Clock.Timeline.StepsPerYear,
            Lanes = LaneInterpreter.MaxLanes,
            IsRandom = flowsUsed is { IsRandom: true },
            CanRunOn = !hasTrend && flowsUsed?.Length is null,
        };
        return new NetworkModel(info, program, Flows, available.Objectives);
    }

    public override StepTable Trace(IModel model, Replica replica)
    {
        var program = LazyInitializer.EnsureInitialized(ref seriesProgram, CompileSeries);
        return new StepTable([.. step.Series.Select(column => column.Name)], SeriesRows(program, replica));
    }

    public override ModelNotes Describe(Plan plan, Finding finding)
    {
        List<string> warnings = [];
        MarginalValues? marginalValues = null;
        var shown = finding.Traces.Count > 0 ? finding.Traces[0] : null;
        if (shown is not null)
        {
            warnings.AddRange(NegativeInflows.Warnings(step, Presolver, Flows, shown.Replica));
            marginalValues = MarginalValueFinder.Find(step, Presolver, Flows, shown.Replica);
        }

        return new ModelNotes([.. Description()])
        {
            Warnings = warnings,
            Details = NetworkDetails.Of(step.Basin, shown?.Name, marginalValues),
        };
    }

    private StepProgram CompileSeries() =>
        StepCompiler.ForTracing(step, Presolver, [.. step.Series.Select(column => column.Value)]);

    private IEnumerable<(string Date, double[] Values)> SeriesRows(StepProgram program, Replica replica)
    {
        var run = new LaneSimulation(program, Flows, lanes: 1);
        var values = new double[step.Series.Count];
        run.Start(replica.Parameters, replica.Streams);
        for (long t = 0; t < Clock.TotalSteps; t++)
        {
            run.Advance(1);
            for (int i = 0; i < values.Length; i++)
                values[i] = run.Traced(i);
            yield return (Clock.Timeline[t].ToString(), values);
        }
    }

    private IEnumerable<string> Description()
    {
        string nodes = Figures.Count(step.Basin.Nodes.Count, "node");
        string links = Figures.Count(step.Basin.Links.Count, "link");
        yield return $"A network of {nodes} and {links}, in which each step's water goes where it costs least.";

        string warmup = Clock.WarmupYears > 0 ? $", after {Figures.Count(Clock.WarmupYears, "year")} of warm-up" : "";
        yield return $"A replication is {ObservedLength()}{warmup}.";

        if (inflows is not null)
            yield return inflows.Description;

        if (step.Basin.Economics is { } economics)
        {
            string method = economics.YearByYear
                ? "each discounted as it was simulated"
                : "each taken as the mean year";
            yield return $"Present values cover {Figures.Count(economics.Horizon, "year")}, {method}.";
        }
    }

    /// <summary>"50 years in monthly steps", or "8 monthly steps".</summary>
    private string ObservedLength()
    {
        var timeline = Clock.Timeline;
        string kind = timeline.DaysPerStep > 1 ? $"{timeline.DaysPerStep}-day" : timeline.Calendar.Step.Adjective();
        bool isWholeYears = timeline.StepsIn(Clock.WarmupYears + Clock.ObservedYears) == Clock.TotalSteps;
        if (isWholeYears)
            return $"{Figures.Count(Clock.ObservedYears, "year")} in {kind} steps";
        return Figures.Count(Clock.Steps, $"{kind} step");
    }
}
