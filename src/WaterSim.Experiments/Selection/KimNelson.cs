using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Selection;

/// <summary>
/// Kim and Nelson, "A fully sequential procedure for indifference-zone selection in simulation". It holds for any
/// covariance between alternatives. The rule is applied at totals that grow by a twentieth, not after every
/// observation: its error is bounded by that of continuous watching for any totals fixed in advance, and a few dozen
/// rounds then replace thousands.
/// </summary>
[Stored("kim-nelson")]
internal class KimNelson : Selector
{
    private Elimination? elimination;

    /// <summary>Best first; null until the first stage is in.</summary>
    public int[]? Survivors { get; set; }

    public Moments[] FirstStage { get; set; } = [];

    public int FirstSurvivors { get; set; }

    /// <summary>The totals at which the rule has been applied.</summary>
    public List<long> Looks { get; init; } = [];

    /// <summary>
    /// Each survivor's mean at each look, so that the winner can be paired with every point that it outlasted.
    /// </summary>
    public Dictionary<int, List<double>> History { get; init; } = [];

    public double WorkLeft { get; set; }

    private Elimination Elimination => elimination ??= new Elimination(Values, Points, Looks[0], Requirement);

    public static long NextLook(long total) => total + Math.Max(1, total / 20);

    public override Round? Next() =>
        (Decision, Survivors) switch
        {
            (not null, _) => null,
            (_, null) => Ask("first stage", All),
            _ => Ask("elimination", Survivors) with
            {
                LaterSteps = WorkLeft * Sampler.Source.StepsEach,
                Shorten = Round.Widen("indifference", Requirement.Indifference),
            },
        };

    public override void Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
    {
        Sampler.Accept(outcomes);
        if (Survivors is null)
            Begin([.. All]);
        else
            Look();
    }

    /// <summary>
    /// Ends the first stage, which is equally long for all contenders and may be shorter for the rest.
    /// </summary>
    protected void Begin(int[] contenders)
    {
        FirstStage = [.. All.Select(Objective)];
        Sampler.Keep = [];
        Survivors = contenders;
        Look();
        FirstSurvivors = Survivors.Length;
        Decision = Decision is null ? null : Decision with { Survivors = FirstSurvivors };
    }

    private void Look()
    {
        long total = Sampler.Count(Survivors![0]),
            next = NextLook(total);
        Looks.Add(total);
        Survivors = Elimination.Survivors(Survivors, Score, total);
        foreach (int dropped in History.Keys.Except(Survivors).ToList())
            History.Remove(dropped);
        foreach (int i in Survivors)
        {
            History.TryAdd(i, []);
            History[i].Add(Objective(i).Mean);
        }

        double room = Requirement.Limit - Sampler.Observations,
            asked = (double)(next - total) * Survivors.Length;
        if (Survivors.Length == 1 || asked > room)
        {
            Decision = Decide();
            return;
        }

        WorkLeft = Math.Max(0, Math.Min(room, Elimination.WorkLeft(Survivors, Score, total)) - asked);
        foreach (int i in Survivors)
            Sampler.Totals[i] = next;
    }

    private Decision Decide()
    {
        int best = Survivors![0];
        bool reached = Survivors.Length == 1;
        var distances = DistancesFrom([.. All.Select(i => i == best ? new Interval(0, 0) : Gap(best, i))]);
        return new Decision(
            best,
            SelectionMethod.KimNelson,
            reached ? Assurance.Exact : Assurance.Asymptotic,
            FirstStage,
            distances
        )
        {
            H = Elimination.H,
            Reached = reached,
            Survivors = FirstSurvivors,
        };
    }

    // How far a point is behind the winner, over the observations that both have.
    private Interval Gap(int best, int point)
    {
        var differences = PairedStatistics.Differences(Values(best), Values(point));
        long count = Sampler.Count(point);
        int look = Looks.BinarySearch(count);
        double behind =
            Requirement.Goal.Sign * (look < 0 ? differences.Mean : History[best][look] - Objective(point).Mean);

        // A point stops when its lead is extreme, so the usual share of the error is divided once more, among the
        // doublings of its sample.
        double stops = 1 + Math.Ceiling(Math.Log2((double)Looks[^1] / Looks[0]));
        double quantile = Distributions.StudentQuantile(
            (1 - Requirement.Probability) / (2 * (Points - 1) * stops),
            differences.Count - 1
        );
        double error = quantile * Math.Sqrt(differences.Variance / count);
        return new(behind - error, behind + error);
    }
}
