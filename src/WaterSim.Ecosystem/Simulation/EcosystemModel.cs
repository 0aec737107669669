using WaterSim.Core.Expressions;
using WaterSim.Core.Models;
using WaterSim.Ecosystem.Actors;
using WaterSim.Ecosystem.Economies;

namespace WaterSim.Ecosystem.Simulation;

/// <summary>An output that is a formula of the parameters and then the outputs before it.</summary>
internal sealed record DerivedOutput(string Name, Formula Formula);

/// <summary>An economy as a model that any question can be asked of.</summary>
internal sealed class EcosystemModel : IModel
{
    private readonly DerivedOutput[] derived;

    public EcosystemModel(Economy economy, DerivedOutput[] derived)
    {
        (Economy, this.derived) = (economy, derived);
        ActorMeasure?[][] byActor = [Authority.Measures(economy), .. economy.Firms.Select(Producer.Measures)];
        Entries =
        [
            .. byActor
                .SelectMany(
                    (measures, actor) =>
                        measures.Select(
                            (measure, place) => measure is null ? null : new LedgerEntry(measure, actor, place)
                        )
                )
                .OfType<LedgerEntry>(),
        ];
        Summarised = Array.FindAll(Entries, entry => entry.Measure.Tally != Accumulation.Detail);
        Info = new ModelInfo
        {
            Outputs =
            [
                .. Summarised.Select(entry => OutputOf(entry.Measure)),
                .. derived.Select(output => new Output(output.Name, IsPathwise: true)),
            ],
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
            var (measure, actor, place) = Summarised[i];
            outputs[i] = ledgers[actor].Totals(path)[place] / measure.Divisor(Math.Max(1, steps), Economy.StepsPerYear);
        }

        for (int g = 0; g < derived.Length; g++)
            outputs[Summarised.Length + g] = derived[g].Formula.Evaluate([.. parameters, .. outputs]);
    }

    private Output OutputOf(ActorMeasure measure)
    {
        string? unit =
            measure.IsVolume ? Economy.Unit
            : measure.IsMoney ? Economy.Currency
            : null;
        return new(
            measure.Name,
            unit is not null && measure.Tally == Accumulation.Flow ? $"{unit} a year" : unit,
            IsPathwise: measure.Tally == Accumulation.Total
        );
    }
}

/// <summary>A measure, with its actor and its place in that actor's ledger.</summary>
internal sealed record LedgerEntry(ActorMeasure Measure, int Actor, int Place);
