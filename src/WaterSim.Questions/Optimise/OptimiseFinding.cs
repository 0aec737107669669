using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Core.Statistics;
using WaterSim.Experiments.Optimisation;
using WaterSim.Experiments.Regions;
using WaterSim.Experiments.Selection;
using WaterSim.Questions.Findings;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Optimise;

/// <summary>Puts a finished optimisation into words.</summary>
internal sealed class OptimiseFinding(Plan plan, Objective objective, Optimiser optimiser)
{
    private readonly double[] best = optimiser.Candidates[optimiser.Winner];

    private FeasibleRegion Region => optimiser.Region;

    private SqgSettings Settings => optimiser.Searches[0].Settings;

    /// <summary>Null if the starting rule beat every search.</summary>
    private SqgSearch? Chosen => optimiser.Searches.ElementAtOrDefault(optimiser.Winner);

    private Estimate Value => Estimate.Of(optimiser.Outputs![objective.Goal.Output]);

    private Estimate? Gain =>
        optimiser.StartOutputs is null
            ? null
            : Estimate.Of(optimiser.Change) with
            {
                Mean = (objective.Goal.Sign * optimiser.Change.Mean) + 0.0,
            };

    private Decision Decision => optimiser.Selection!.Selector!.Decision!;

    private double Indifference => Decision.Margin(optimiser.Indifference!.Value);

    private IEnumerable<int> Variables => Enumerable.Range(0, Region.Size);

    private int[] Flat =>
        [
            .. Variables.Where(k =>
                optimiser.Slices[k] is [_, ..] slice && slice.All(point => Math.Abs(point.Change.Mean) <= Indifference)
            ),
        ];

    private int[] Drifting => [.. (Chosen?.State.Drifting ?? []).Except(Flat)];

    private int[] Improvable =>
        [
            .. Variables.Where(k =>
                optimiser
                    .Slices[k]
                    .Any(point => (objective.Goal.Sign * point.Change.Mean) - point.Doubt() > 2 * Indifference)
            ),
        ];

    public Finding Write()
    {
        List<(Alternative Rule, Moments[] Outputs)> rules =
        [
            (new("optimised", Region.Parameters(best)), optimiser.Outputs!),
        ];
        if (optimiser.StartOutputs is { } start)
            rules.Add((new("starting rule", Region.Parameters(Region.Start)), start));
        return new Finding
        {
            Summary =
                $"The best rule found has {RegionReader.Words(Named(best))}, and a mean {objective.Name} of {objective.Amount(Value.Mean)}. {Comparison()}".TrimEnd(),
            Alternatives = [.. rules.Select(entry => AlternativeResult.Of(plan, entry.Rule, entry.Outputs))],
            Traces =
            [
                .. rules.Select(entry => new TracedReplication(
                    entry.Rule.Name,
                    new Replica(entry.Rule.Parameters, new RandomStreams(optimiser.ValidationKey, 0, 0, true))
                )),
            ],
            Answer = Answer(),
            Guarantee = StateGuarantee(),
            Warnings = [.. Warnings()],
        };
    }

    private string Name(int variable) => plan.Parameters.Names[Region.Variables[variable].Parameter];

    private Dictionary<string, double> Named(double[] point) => Region.Named(plan, Region.Parameters(point));

    private double ValueOf(double[] point, int variable) =>
        Region.Parameters(point)[Region.Variables[variable].Parameter];

    private string Comparison()
    {
        if (Gain is not { } gain)
            return "";
        if (gain.Mean <= (gain.HalfWidth ?? 0))
            return "That is no better than the starting rule.";
        double before = optimiser.StartOutputs![objective.Goal.Output].Mean;
        string share = before * Value.Mean > 0 ? $" ({gain.Mean / Math.Abs(before):0.#%})" : "";
        return $"That is {Figures.Number(gain.Mean)}{share} better than the starting rule.";
    }

    private OptimiseAnswer Answer() =>
        new()
        {
            Parameters = Named(best),
            Value = Value,
            Objective = objective.Name,
            Direction = objective.Direction,
            Gain = Gain,
            Settled = Chosen?.State.Fault is null && Drifting is [] && Improvable is [],
            Flat = [.. Flat.Select(Name)],
            Indifference = Indifference,
            Steps = Settings.Steps,
            StepsPerRound = Settings.StepsPerRound,
            ReplicationsPerStep = Settings.Replications > 0 ? Settings.Replications : null,
            Differences = Settings.Differences,
            Searches = [.. optimiser.Searches.Select(Path)],
            Slices = Variables.ToDictionary(Name, Slice),
        };

    private SearchPath Path(SqgSearch descent)
    {
        var history = descent.State.History;
        double[][] parameters = [.. history.Select(waypoint => Region.Parameters(waypoint.Point))];
        return new(
            Named(descent.State.Start),
            Named(descent.End),
            descent == Chosen,
            [.. history.Select(waypoint => waypoint.Step)],
            [.. history.Select(waypoint => Short(objective.Goal.Sign * waypoint.Values[0]))],
            Variables.ToDictionary(Name, IReadOnlyList<double> (k) =>
                [.. parameters.Select(values => Short(values[Region.Variables[k].Parameter]))]
            )
        );

        static double Short(double value) => double.Parse(value.ToString("G6"));
    }

    private IReadOnlyList<SliceValue> Slice(int variable) =>
        [
            .. optimiser
                .Slices[variable]
                .Select(point => new SliceValue(
                    ValueOf(point.Point, variable),
                    Value.Mean + point.Change.Mean,
                    Estimate.Of(point.Change).HalfWidth ?? 0
                ))
                .Append(new SliceValue(ValueOf(best, variable), Value.Mean, 0))
                .OrderBy(value => value.At),
        ];

    private Guarantee StateGuarantee()
    {
        if (!optimiser.Validation.IsRandom)
            return CommonSentences.FittedToOneSequence;

        string margin = objective.Amount(Indifference),
            searches = $"{optimiser.Searches.Length:N0} {(optimiser.Searches.Length == 1 ? "search" : "searches")}";
        return new(
            GuaranteeKind.Heuristic,
            $"With {Figures.Percent(optimiser.Probability)} probability the rule is the best among the starting rule and the ends of {searches}, "
                + (
                    Decision.NeedsClearBest
                        ? $"if the best leads by {margin} or more. "
                        : $"or within {margin} of the best. "
                )
                + $"Its {objective.Name} was then measured on {Figures.Count(optimiser.Validation.Replications, "fresh replication")}. A better rule may lie where no search went.",
            [
                Guarantee.ModelIsRight,
                "The mean objective changes smoothly with the parameters, though single runs need not.",
            ]
        );
    }

    private IEnumerable<string> Warnings()
    {
        if (optimiser.Searches.Where(descent => descent.State.Fault is not null).ToList() is [var first, ..] stopped)
        {
            yield return $"{stopped.Count:N0} of {optimiser.Searches.Length:N0} searches stopped early, and their best points so far were kept. "
                + $"{first.State.Fault!.Words(plan, Settings)} Narrow the bounds in \"over\" to where the model is defined.";
        }

        if (Drifting is [_, ..] drifting)
            yield return $"The search had not settled: {CommonSentences.Names(drifting.Select(Name))} still moved steadily at its end. Raise \"steps\", or start from this rule.";
        if (Improvable is [_, ..] improvable)
        {
            yield return $"The search had not settled at the best point: changing {CommonSentences.Names(improvable.Select(Name))} alone gives a better {objective.Name}, as the slices show. "
                + (
                    Settings.Replications > 0
                        ? "Raise \"steps\" or \"starts\"."
                        : "Raise \"steps\" or \"starts\"; if replications are too short to forget their start, set \"replications_per_step\"."
                );
        }

        if (Flat is [_, ..] flat)
        {
            yield return $"The {objective.Name} is flat in {CommonSentences.Names(flat.Select(Name))}: with the others held, no value changes it by more than "
                + $"{objective.Amount(Flat.SelectMany(k => optimiser.Slices[k]).Max(point => Math.Abs(point.Change.Mean)))}. Any value there is as good as the one reported.";
        }
    }
}
