using WaterSim.Core.Expressions;
using WaterSim.Core.Models;
using WaterSim.Ecosystem.Accounts;
using WaterSim.Ecosystem.Economies;

namespace WaterSim.Ecosystem.Simulation;

/// <summary>An economy as a model that any question can be asked of.</summary>
internal sealed class EcosystemModel : IModel
{
    private readonly DerivedOutput[] derived;

    public EcosystemModel(Economy economy, DerivedOutput[] derived)
    {
        Economy = economy;
        this.derived = derived;
        Entries = [.. EntriesOf(economy)];
        Summarised = Array.FindAll(Entries, entry => entry.Measure.Accumulation != Accumulation.Detail);

        var measured = Summarised.Select(entry => OutputOf(entry.Measure));
        var objectives = derived.Select(output => new Output(output.Name, IsPathwise: true));
        Info = new ModelInfo
        {
            Outputs = [.. measured, .. objectives],
            Steps = economy.Steps,
            StepsPerYear = economy.StepsPerYear,
            IsRandom = economy.Flows?.IsRandom == true || economy.Factors.Any(factor => !factor.Volatility.IsZero),
            CanRunOn = false,
        };
    }

    public Economy Economy { get; }

    public ModelInfo Info { get; }

    /// <summary>Every measure, actor by actor.</summary>
    public LedgerEntry[] Entries { get; }

    /// <summary>Those that are the first outputs, and that a forecast follows year by year.</summary>
    public LedgerEntry[] Summarised { get; }

    public IRun CreateRun() => new EcosystemRun(this);

    /// <summary>Writes a path's outputs.</summary>
    /// <param name="ledgers">By actor.</param>
    /// <param name="steps">How many their totals cover.</param>
    public void Observe(
        ActorLedger[] ledgers,
        int path,
        int steps,
        ReadOnlySpan<double> parameters,
        Span<double> outputs
    )
    {
        for (int i = 0; i < Summarised.Length; i++)
        {
            var (measure, actor, column) = Summarised[i];
            double total = ledgers[actor].Totals(path)[column];
            outputs[i] = total / measure.Divisor(Math.Max(1, steps), Economy.StepsPerYear);
        }

        for (int i = 0; i < derived.Length; i++)
            outputs[Summarised.Length + i] = derived[i].Formula.Evaluate([.. parameters, .. outputs]);
    }

    private static IEnumerable<LedgerEntry> EntriesOf(Economy economy)
    {
        ActorMeasure?[][] byActor = [AuthorityMeasures.Of(economy), .. economy.Firms.Select(ProducerMeasures.Of)];
        foreach (var (actor, measures) in byActor.Index())
        {
            foreach (var (column, measure) in measures.Index())
            {
                if (measure is not null)
                    yield return new LedgerEntry(measure, actor, column);
            }
        }
    }

    private Output OutputOf(ActorMeasure measure)
    {
        string? unit = null;
        if (measure.IsVolume)
            unit = Economy.Unit;
        else if (measure.IsMoney)
            unit = Economy.Currency;

        if (unit is not null && measure.Accumulation == Accumulation.Flow)
            unit += " a year";
        return new Output(measure.Name, unit, IsPathwise: measure.Accumulation == Accumulation.Total);
    }
}

/// <summary>An output that is a formula of the parameters and then the outputs before it.</summary>
internal sealed record DerivedOutput(string Name, Formula Formula);

/// <summary>A measure, with its actor and its column in that actor's ledger.</summary>
internal sealed record LedgerEntry(ActorMeasure Measure, int Actor, int Column);
