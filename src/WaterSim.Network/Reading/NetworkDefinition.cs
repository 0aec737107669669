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
internal sealed class NetworkDefinition(BasinStep step, ModelInflows? inflows, OutputsReader measures, bool hasTrend)
    : ModelDefinition
{
    private StepProgram? tracing;

    public BasinStep Step => step;

    public NetworkPresolver Allocation { get; } = new(step.Problem);

    public IFlowSource? Flows => inflows?.Source;

    public override IReadOnlyList<Output> Outputs => measures.Reported;

    public override IReadOnlyList<Output> OptionalOutputs => measures.Optional;

    public override IModel Build(IReadOnlyList<Output> outputs)
    {
        var program = new StepProgram(step, Allocation, [.. outputs.Select(output => measures[output.Name])], []);
        var info = new ModelInfo
        {
            Outputs = [.. outputs],
            Steps = step.Clock.Steps,
            WarmupSteps = step.Clock.WarmupSteps,
            StepsPerYear = step.Clock.Timeline.StepsPerYear,
            Lanes = LaneInterpreter.MaxLanes,
            IsRandom = program.Columns.Length > 0 && Flows!.IsRandom,
            CanRunOn = !hasTrend && (program.Columns.Length == 0 || Flows!.Length is null),
        };
        return new NetworkModel(info, program, Flows, measures.Objectives);
    }

    public override StepTable Trace(IModel model, Replica replica)
    {
        var program = LazyInitializer.EnsureInitialized(ref tracing, () =>
            new StepProgram(step, Allocation, [], [.. step.Series.Select(column => column.Value)])
        );
        return new StepTable([.. step.Series.Select(column => column.Name)], Rows());

        IEnumerable<(string, double[])> Rows()
        {
            var run = new LaneSimulation(program, Flows, 1);
            var values = new double[step.Series.Count];
            run.Start(replica.Parameters, replica.Streams);
            for (long t = 0; t < step.Clock.WarmupSteps + step.Clock.Steps; t++)
            {
                run.Advance(1);
                for (int i = 0; i < values.Length; i++)
                    values[i] = run.Watched(i);
                yield return (step.Clock.Timeline[t].ToString(), values);
            }
        }
    }

    public override ModelNotes Describe(Plan plan, Finding finding)
    {
        var (basin, clock) = (step.Basin, step.Clock);
        string kind =
            clock.Timeline.DaysPerStep > 1
                ? $"{clock.Timeline.DaysPerStep}-day"
                : clock.Timeline.Calendar.Step.Adjective();
        string length =
            clock.Timeline.StepsIn(clock.WarmupYears + clock.ObservedYears) == clock.WarmupSteps + clock.Steps
                ? $"{Figures.Count(clock.ObservedYears, "year")} in {kind} steps"
                : Figures.Count(clock.Steps, $"{kind} step");
        List<string> description =
        [
            $"A network of {Figures.Count(basin.Nodes.Count, "node")} and {Figures.Count(basin.Links.Count, "link")}, in which each step's water goes where it costs least.",
            $"A replication is {length}{(clock.WarmupYears > 0 ? $", after {Figures.Count(clock.WarmupYears, "year")} of warm-up" : "")}.",
        ];
        if (inflows is not null)
            description.Add(inflows.Description);
        if (basin.Economics is { } economics)
            description.Add(
                $"Present values cover {Figures.Count(economics.Horizon, "year")}, {(economics.YearByYear ? "each discounted as it was simulated" : "each taken as the mean year")}."
            );

        var shown = finding.Traces.Count > 0 ? finding.Traces[0] : null;
        var negative = shown is null ? [] : NegativeInflows.Find(step, Allocation, Flows, shown.Replica);
        return new ModelNotes(description)
        {
            Warnings = [.. inflows?.Warnings ?? [], .. negative],
            Details = NetworkDetails.Of(
                step,
                shown?.Name,
                shown is null ? null : MarginalValues.Of(step, Allocation, Flows, shown.Replica)
            ),
        };
    }
}
