using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Ecosystem.Actors;
using WaterSim.Ecosystem.Economies;
using WaterSim.Ecosystem.Simulation;
using WaterSim.Hydrology.Calendars;
using WaterSim.Inflows.Reading;
using WaterSim.Studies.Models;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Ecosystem.Reading;

/// <summary>An ecosystem that has been read.</summary>
internal sealed class EcosystemDefinition(EcosystemModel ecosystem, ModelInflows? inflows) : ModelDefinition
{
    public EcosystemModel Model => ecosystem;

    public override IReadOnlyList<Output> Outputs => ecosystem.Info.Outputs;

    private Economy Economy => ecosystem.Economy;

    public override IModel Build(IReadOnlyList<Output> outputs) => ecosystem;

    public override StepTable Trace(IModel model, Replica replica)
    {
        var shown = Array.FindAll(ecosystem.Entries, entry => entry.Measure.Tally != Accumulation.Total);
        return new StepTable(Array.ConvertAll(shown, entry => entry.Measure.Name), Rows());

        IEnumerable<(string, double[])> Rows()
        {
            var block = new PathBlock(Economy, 1, Recording.Steps);
            block.Start([replica]);
            for (int step = 0; step < Economy.Steps; step++)
            {
                block.Step();
                yield return (
                    Economy.Calendar[step].ToString(),
                    Array.ConvertAll(shown, entry => block.Ledgers[entry.Actor][0][entry.Place])
                );
            }
        }
    }

    public override ModelNotes Describe(Plan plan, Finding finding)
    {
        var policy = Economy.Policy;
        string reserved =
            policy.Reserved.Length > 0
                ? $"first meets {string.Join(" and ", policy.Reserved.Select(use => use.Name))}, and "
                : "";
        string[] uncertain =
        [
            .. Economy.Factors.Where(factor => !factor.Volatility.IsZero).Select(factor => factor.Name),
        ];
        string?[] description =
        [
            $"{Figures.Count(Economy.Firms.Length, "producer")} in {Figures.Count(Economy.Markets.Length, "market")}, of whom {Economy.Firms.Count(firm => firm.Investment is not null)} may invest.",
            $"The authority {reserved}distributes {(policy.Storage is null ? "the water" : "what its reservoir releases")} by {EcosystemSchemas.Distributions[(int)policy.Distribution]}.",
            $"A path is {Figures.Count(Economy.Years, "year")} in {Economy.Calendar.Step.Adjective()} steps. "
                + (
                    Economy.Perpetuity is null
                        ? "Present values count nothing after it."
                        : "Present values let its last year's earnings recur for ever."
                ),
            uncertain.Length > 0 ? $"Uncertain levels: {string.Join(", ", uncertain)}." : null,
            inflows?.Description,
        ];
        return new ModelNotes([.. description.OfType<string>()])
        {
            Warnings = [.. finding.Traces.Take(1).SelectMany(trace => NegativeWater(trace.Replica))],
        };
    }

    private IEnumerable<string> NegativeWater(Replica replica)
    {
        const int Paths = 100;
        Amount[] supplies = [Economy.Policy.Available, .. Economy.Firms.Select(firm => firm.Inflow)];
        var world = new ExogenousProcesses(Economy, 1);
        int paths = ecosystem.Info.IsRandom ? Paths : 1,
            steps = 0;
        for (int path = 0; path < paths; path++)
        {
            world.Conditions.Replicas[0] = replica with { Streams = replica.Streams with { Replication = path } };
            world.Start(0);
            for (world.Conditions.Step = 0; world.Conditions.Step < Economy.Steps; world.Conditions.Step++)
            {
                world.Observe(0);
                steps += Array.Exists(supplies, supply => supply.At(world.Conditions[0]) < 0) ? 1 : 0;
            }
        }

        if (steps > 0)
            yield return $"A supply of water was negative in {steps:N0} of {paths * Economy.Steps:N0} steps sampled, and was counted as 0.";
    }
}
