using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Ecosystem.Accounts;
using WaterSim.Ecosystem.Actors;
using WaterSim.Ecosystem.Economies;
using WaterSim.Ecosystem.Simulation;
using WaterSim.Hydrology.Calendars;
using WaterSim.Inflows.Reading;
using WaterSim.Studies.Models;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Ecosystem.Reading;

/// <summary>An ecosystem that has been read: its model, its steps for <c>series.csv</c>, and its description.</summary>
internal sealed class EcosystemDefinition(EcosystemModel ecosystem, ModelInflows? inflows) : ModelDefinition
{
    private const int PathsSampled = 100;

    public EcosystemModel Model => ecosystem;

    public override IReadOnlyList<Output> Outputs => ecosystem.Info.Outputs;

    private Economy Economy => ecosystem.Economy;

    public override IModel Build(IReadOnlyList<Output> outputs) => ecosystem;

    public override StepTable Trace(IModel model, Replica replica)
    {
        var shown = Array.FindAll(ecosystem.Entries, entry => entry.Measure.Accumulation != Accumulation.Total);
        return new StepTable(Array.ConvertAll(shown, entry => entry.Measure.Name), Rows());

        IEnumerable<(string, double[])> Rows()
        {
            const int OnlyPath = 0;
            var block = new PathBlock(Economy, maxPaths: 1, Recording.Steps);
            block.Start([replica]);
            for (int step = 0; step < Economy.Steps; step++)
            {
                block.Step();
                double[] values = Array.ConvertAll(shown, entry => block.Ledgers[entry.Actor][OnlyPath][entry.Column]);
                yield return (Economy.Calendar[step].ToString(), values);
            }
        }
    }

    public override ModelNotes Describe(Plan plan, Finding finding)
    {
        string?[] sentences =
        [
            DescribeFirms(),
            DescribeAuthority(),
            DescribePath(),
            DescribeFactors(),
            inflows?.Description,
        ];
        return new ModelNotes([.. sentences.OfType<string>()])
        {
            Warnings = [.. finding.Traces.Take(1).SelectMany(trace => WarnOfNegativeWater(trace.Replica))],
        };
    }

    private string DescribeFirms()
    {
        string producers = Figures.Count(Economy.Firms.Length, "producer");
        string markets = Figures.Count(Economy.Markets.Length, "market");
        int investors = Economy.Firms.Count(firm => firm.Investment is not null);
        return $"{producers} in {markets}, of whom {investors} may invest.";
    }

    private string DescribeAuthority()
    {
        var policy = Economy.Policy;
        string uses = string.Join(" and ", policy.Reserved.Select(use => use.Name));
        string first = policy.Reserved.Length > 0 ? $"first meets {uses}, and " : "";
        string water = policy.Storage is null ? "the water" : "what its reservoir releases";
        return $"The authority {first}distributes {water} by {EcosystemSchemas.NameOf(policy.Distribution)}.";
    }

    private string DescribePath()
    {
        string afterwards = Economy.Perpetuity is null
            ? "Present values count nothing after it."
            : "Present values let its last year's earnings recur for ever.";
        return $"A path is {Figures.Count(Economy.Years, "year")} in {Economy.Calendar.Step.Adjective()} steps. {afterwards}";
    }

    private string? DescribeFactors()
    {
        string[] uncertain =
        [
            .. Economy.Factors.Where(factor => !factor.Volatility.IsZero).Select(factor => factor.Name),
        ];
        return uncertain.Length > 0 ? $"Uncertain levels: {string.Join(", ", uncertain)}." : null;
    }

    private IEnumerable<string> WarnOfNegativeWater(Replica first)
    {
        var exogenous = new ExogenousProcesses(Economy, maxPaths: 1);
        int paths = ecosystem.Info.IsRandom ? PathsSampled : 1;
        int negative = 0;
        for (int path = 0; path < paths; path++)
        {
            var streams = first.Streams with { Replication = path };
            negative += StepsWithNegativeWater(exogenous, first with { Streams = streams });
        }

        if (negative > 0)
        {
            yield return $"A supply of water was negative in {negative:N0} of {paths * Economy.Steps:N0} steps sampled, "
                + "and was counted as 0.";
        }
    }

    private int StepsWithNegativeWater(ExogenousProcesses exogenous, Replica replica)
    {
        Amount[] supplies = [Economy.Policy.Available, .. Economy.Firms.Select(firm => firm.Inflow)];
        var conditions = exogenous.Conditions;
        conditions.Replicas[0] = replica;
        exogenous.Start(path: 0);

        int count = 0;
        for (int step = 0; step < Economy.Steps; step++)
        {
            conditions.Step = step;
            exogenous.Observe(path: 0);
            if (Array.Exists(supplies, supply => supply.At(conditions[0]) < 0))
                count++;
        }

        return count;
    }
}
