using System.Text.Json.Serialization;
using WaterSim.Core.Models;
using WaterSim.Core.Numerics;
using WaterSim.Core.Random;
using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.Optimisation;

/// <summary>A search's end, measured on fresh random numbers.</summary>
/// <param name="Target">The risk that it aimed for; null for the cheapest or the safest rule.</param>
internal sealed record FrontierRule(double[] Parameters, Moments[] Outputs, double? Target, bool Settled);

/// <summary>
/// The least cost for each level of risk. Two searches find the cheapest and the safest rule; then one search for each
/// level between them steers its own price of risk. The settings' goals are the cost and then the risk.
/// </summary>
[Stored("frontier")]
internal sealed class Frontier : Procedure
{
    // Risks that span more than this ratio are spread by ratios, not by differences. No frontier goes below this share
    // of its highest risk unasked.
    private const double WideRatio = 10,
        LowestShare = 0.01;

    public required SqgSettings Settings { get; init; }

    public required ulong Key { get; init; }

    public required ValidationSample Validation { get; init; }

    public required int Count { get; init; }

    public required Interval? Range { get; init; }

    /// <summary>The searches under way: first the two ends, then the levels.</summary>
    public required SqgSearch[] Searches { get; set; }

    /// <summary>The cheapest and the safest rule; null until measured.</summary>
    public FrontierRule[]? Ends { get; set; }

    /// <summary>One for each level at which the model was defined; null until the end.</summary>
    public FrontierRule[]? Levels { get; set; }

    public List<ModelFault> Faults { get; init; } = [];

    [JsonIgnore]
    public ulong ValidationKey => Seeds.Derive(Key, "validation");

    /// <summary>
    /// The rules that no other beats on both counts, the safest first. The ends compete only where they are in range,
    /// or nothing else is.
    /// </summary>
    [JsonIgnore]
    public FrontierRule[] Efficient
    {
        get
        {
            List<FrontierRule> kept = [];
            var rules =
                Levels is [] ? Ends!
                : Range is null ? [.. Levels!, Ends![0]]
                : Levels!;
            foreach (var rule in rules.OrderBy(Risk).ThenBy(Cost))
            {
                if (kept.Count == 0 || Cost(rule) < Cost(kept[^1]))
                    kept.Add(rule);
            }

            return [.. kept];
        }
    }

    public static SqgSearch[] SearchesForEnds(ModelInfo model, SqgSettings settings, ulong key) =>
        [
            .. settings.Goals.Select(
                (goal, i) =>
                    SqgSearch.From(
                        settings.Region.Start,
                        model,
                        settings with
                        {
                            Goals = [goal],
                        },
                        Seeds.Derive(key, "end", i)
                    )
            ),
        ];

    public double Cost(FrontierRule rule) => rule.Outputs[Settings.Goals[0].Output].Mean;

    public double Risk(FrontierRule rule) => rule.Outputs[Settings.Goals[1].Output].Mean;

    public override Round? Next()
    {
        if (ProcedureGroup.Next(Searches) is { } search)
        {
            return Ends is null
                ? search with
                {
                    Stage = "search for the ends",
                    LaterSteps = search.LaterSteps + (Count * Settings.Rounds * Searches[0].RoundSteps),
                    Objective = null,
                }
                : search with
                {
                    Objective = null,
                };
        }

        var requests = Searches.Select(descent => new Replications(
            0,
            descent.EndParameters,
            ValidationKey,
            true,
            0,
            Validation.Replications
        ));
        return Levels is not null
            ? null
            : new Round(
                "validation",
                Ends is null ? [.. requests] : [.. requests.Select(request => new FallibleReplications(request))]
            );
    }

    public override void Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
    {
        if (ProcedureGroup.Next(Searches) is not null)
        {
            ProcedureGroup.Accept(Searches, outcomes, elapsed);
            return;
        }

        Faults.AddRange(Searches.Select(descent => descent.State.Fault).Concat(outcomes).OfType<ModelFault>());
        FrontierRule[] rules =
        [
            .. Searches
                .Zip(outcomes)
                .Where(pair => pair.Second is Sample)
                .Select(pair => new FrontierRule(
                    pair.First.EndParameters,
                    ((Sample)pair.Second).Outputs,
                    pair.First.State.Target?.Level,
                    pair.First.State.Drifting is []
                )),
        ];
        if (Ends is not null)
        {
            Levels = rules;
            return;
        }

        Ends = rules;
        Searches = [.. Targets().Select(Aim)];
        Levels = Searches.Length == 0 ? [] : null;
    }

    private SqgSearch Aim(RiskTarget target, int level)
    {
        // A rare shortage gives few and noisy slopes. Unless the study says otherwise, such a level gets a wider
        // perturbation and a longer search.
        const double Rare = 0.02;
        var (settings, options) = (Settings, Settings.Options);
        if (target.Level > 0 && target.Level < Rare * Risk(Ends![0]))
        {
            int times = options.Steps is null ? 2 : 1;
            settings = settings with
            {
                Options = options with { Perturbation = options.Perturbation ?? new StepSequence("0.04") },
                Rounds = times * settings.Rounds,
                RoundsPerEpoch = times * settings.RoundsPerEpoch,
            };
        }

        var state = SqgState.Begin(settings, settings.Region.Start, Seeds.Derive(Key, "level", level)) with
        {
            Target = target,
        };
        return new()
        {
            Settings = settings,
            State = state,
            RoundSteps = Searches[0].RoundSteps,
        };
    }

    // None if the cheapest rule is as safe as any, or no risk in the range can be had.
    private IEnumerable<RiskTarget> Targets()
    {
        var (cheapest, safest) = (Ends![0], Ends[1]);
        double least = Risk(safest),
            most = Risk(cheapest),
            premium = Cost(safest) - Cost(cheapest);
        double high = Math.Min(most, Range?.High ?? most);

        // Ratios cannot reach down to zero, so a risk that is never negative stops short of it unless the range does.
        double floor = Range?.Low > 0 || least < 0 ? Range?.Low ?? least : LowestShare * high,
            low = Math.Max(least, floor);
        if (low >= high || premium <= 0)
            yield break;

        // Without a range, the cheapest rule is itself the last point.
        bool byRatios = low > 0 && high > WideRatio * low;
        for (int i = 0; i < (Range is null ? Count - 1 : Count); i++)
        {
            double share = (double)i / (Count - 1),
                level = byRatios ? low * PortableMath.Pow(high / low, share) : low + (share * (high - low));
            yield return byRatios
                ? new(level, level, premium / PortableMath.Log(most / low) / level)
                : new(level, (high - low) / 4, premium / (most - least));
        }
    }
}
