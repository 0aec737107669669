using System.Runtime.InteropServices;
using System.Text.Json.Serialization;
using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Selection;

/// <summary>
/// Doubles the contenders' first stage until it can be trusted, and then goes on with whichever valid procedure should
/// need less work: Kim and Nelson's on the same random numbers, or Dudewicz and Dalal's on fresh, independent ones.
/// </summary>
[Stored("auto-selection")]
internal sealed class AutoSelector : KimNelson
{
    /// <summary>First-stage values are part of the stored state, so their number is bounded.</summary>
    public const long MaxValues = 4_000_000;

    /// <summary>Set if Dudewicz and Dalal's procedure took over.</summary>
    public Procedure? Successor { get; set; }

    public Dictionary<SelectionMethod, double>? ExpectedWork { get; set; }

    [JsonIgnore]
    public override Moments[][] Outputs =>
        Successor is Selector successor
            ?
            [
                .. All.Select(i =>
                    Sampler.Outputs[i].Zip(successor.Outputs[i], (first, second) => first.Merge(second)).ToArray()
                ),
            ]
            : Sampler.Outputs;

    public override Round? Next() => Successor is null ? base.Next() : Successor.Next();

    public override void Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
    {
        if (Successor is Selector successor)
        {
            successor.Accept(outcomes, elapsed);
            Decision = successor.Decision;
        }
        else if (Survivors is not null)
        {
            base.Accept(outcomes, elapsed);
        }
        else
        {
            Sampler.Accept(outcomes);
            JudgeFirstStage();
        }

        // A first stage whose length depends on its own values is outside the proof.
        bool lengthened = Successor is null && Looks is [var first, ..] && first > Requirement.FirstStage;
        if (Decision is not null)
            Decision = Decision with
            {
                ExpectedWork = ExpectedWork,
                Assurance = lengthened ? Assurance.Asymptotic : Decision.Assurance,
            };
    }

    private void JudgeFirstStage()
    {
        long size = Sampler.Totals.Max();
        int[] contenders = [.. All.Where(i => Sampler.Count(i) == size)];
        var elimination = new Elimination(Values, Points, size, Requirement);
        int[] survivors = elimination.Survivors(contenders, Score, size);
        int leader = survivors[0];

        int[] unsettled =
        [
            .. contenders
                .Where(i => MayHideGains(i, leader))
                .Union(survivors.Where(i => FirstStageCheck.IsTooShort(Objective(i)))),
        ];
        if (unsettled.Length > 0 && Extend([.. survivors.Union(unsettled)], 2 * size))
            return;
        int[] recalled = [.. All.Where(i => Sampler.Count(i) < size && WasDroppedOnLuck(i, leader))];
        if (recalled.Length > 0 && Extend(recalled, size))
            return;

        double h = SelectionConstants.Of(SelectionMethod.DudewiczDalal, Points, size, Requirement.Probability);
        double sequential = elimination.WorkLeft(survivors, Score, size);
        double twoStage = All.Sum(i =>
            TwoStageSelector.Total(h, Objective(i).Variance, Requirement.Indifference, size + 1)
        );
        ExpectedWork = new()
        {
            [SelectionMethod.KimNelson] = Math.Round(sequential),
            [SelectionMethod.DudewiczDalal] = twoStage,
        };
        if (twoStage >= sequential || twoStage > Requirement.Limit - Sampler.Observations)
        {
            Begin(contenders);
            return;
        }

        var source = Sampler.Source.Fresh("independent", [.. All]) with { Common = false };
        Successor = Create(
            SelectionMethod.DudewiczDalal,
            source,
            Requirement with
            {
                FirstStage = (int)size,
                Limit = Requirement.Limit - Sampler.Observations,
            }
        );
    }

    // Unseen bad luck cannot rescue a loser, but unseen good luck can, and so can an event that tells it from the
    // leader.
    private bool MayHideGains(int point, int leader)
    {
        var own = Objective(point);
        if (FirstStageCheck.IsTooShort(own) && (own.IsConstant || Requirement.Goal.Sign * own.Skewness > 0))
            return true;
        return point != leader
            && own.Count < FirstStageCheck.EnoughToCallConstant
            && PairedStatistics.Differences(Values(point), Values(leader)).IsConstant;
    }

    // The leader beat this point on a stretch far calmer than it has since proved to be, and its longer record is not
    // clearly better.
    private bool WasDroppedOnLuck(int point, int leader)
    {
        const double Calm = 0.25,
            StandardErrors = 3;
        var (then, now, own) = (
            Moments.Of(CollectionsMarshal.AsSpan(Values(leader))[..Values(point).Count]),
            Objective(leader),
            Objective(point)
        );
        double error = Math.Sqrt((now.Variance / now.Count) + (own.Variance / own.Count));
        return then.Variance < Calm * now.Variance && Score(leader) - Score(point) < StandardErrors * error;
    }

    private bool Extend(int[] points, long size)
    {
        long after = Sampler.Observations + points.Sum(i => size - Sampler.Count(i));
        if (size > FirstStageCheck.Longest || after > Math.Min(MaxValues, Requirement.Limit))
            return false;
        foreach (int i in points)
            Sampler.Totals[i] = size;
        return true;
    }
}
