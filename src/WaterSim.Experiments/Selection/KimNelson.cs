using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.Selection;

/// <summary>
/// Kim and Nelson, "A fully sequential procedure for indifference-zone selection in simulation". It holds for any
/// covariance between points. After a first stage it looks at the means again and again, and drops points by the
/// <see cref="EliminationRule"/> until one is left.
/// </summary>
[Stored("kim-nelson")]
internal sealed class KimNelson : Selector
{
    public static KimNelson Start(SelectionSamples samples) => new() { Stage = new PairedFirstStage(samples) };

    /// <summary>Goes on from a first stage that is already in, and which may be enough to decide.</summary>
    /// <param name="contenders">
    /// The points to look at. Their first stages are equally long; the rest may be shorter.
    /// </param>
    public static KimNelson AfterFirstStage(SelectionSamples samples, int[] contenders) =>
        new() { Stage = Eliminating.Begin(samples, contenders) };

    /// <summary>
    /// Looks come at totals that grow by a twentieth, not after every observation. For any totals fixed in advance the
    /// error is bounded by that of looking all the time, and a few dozen rounds then replace thousands.
    /// </summary>
    public static long NextLook(long total) => total + Math.Max(1, total / 20);

    /// <summary>The first stage, whose values are kept for the variances of their differences.</summary>
    [Stored("kim-nelson-first-stage")]
    private sealed record PairedFirstStage(SelectionSamples Samples) : Stage
    {
        public override Round Ask() => Samples.Ask("first stage", Samples.Points);

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            Samples.Sampler.Accept(outcomes);
            return Eliminating.Begin(Samples, [.. Samples.Points]);
        }
    }

    /// <summary>One round for each look.</summary>
    [Stored("kim-nelson-elimination")]
    private sealed record Eliminating(SelectionSamples Samples, Moments[] FirstStage) : Stage
    {
        private EliminationRule? rule;

        /// <summary>Best first.</summary>
        public required int[] Survivors { get; set; }

        public int SurvivorsOfFirstLook { get; set; }

        /// <summary>The totals at which the rule has been applied.</summary>
        public List<long> Looks { get; init; } = [];

        /// <summary>
        /// Each survivor's mean at each look, so that the winner can be paired with every point that it outlasted.
        /// </summary>
        public Dictionary<int, List<double>> MeansAtLooks { get; init; } = [];

        /// <summary>Those expected after this round.</summary>
        public double LaterObservations { get; set; }

        private SelectionRequirement Requirement => Samples.Requirement;

        private EliminationRule Rule =>
            rule ??= new EliminationRule(Samples.FirstStageValues, Samples.PointCount, Looks[0], Requirement);

        public static Stage Begin(SelectionSamples samples, int[] contenders)
        {
            var stage = new Eliminating(samples, samples.EndFirstStage()) { Survivors = contenders };
            stage.Look();
            stage.SurvivorsOfFirstLook = stage.Survivors.Length;
            return stage.PlanNextLook();
        }

        public override Round Ask() =>
            Samples.Ask("elimination", Survivors) with
            {
                LaterSteps = LaterObservations * Samples.Sampler.Design.StepsEach,
                Shorten = Round.ShortenByRaising("indifference", Requirement.Indifference),
            };

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            Samples.Sampler.Accept(outcomes);
            Look();
            return PlanNextLook();
        }

        private void Look()
        {
            long total = Samples.Sampler.Count(Survivors[0]);
            Looks.Add(total);
            Survivors = Rule.Survivors(Survivors, Samples.Score, total);

            foreach (int dropped in MeansAtLooks.Keys.Except(Survivors).ToList())
                MeansAtLooks.Remove(dropped);
            foreach (int point in Survivors)
            {
                MeansAtLooks.TryAdd(point, []);
                MeansAtLooks[point].Add(Samples.Objective(point).Mean);
            }
        }

        private Stage PlanNextLook()
        {
            long total = Looks[^1];
            long nextTotal = NextLook(total);
            double asked = (double)(nextTotal - total) * Survivors.Length;
            double allowed = Samples.ObservationsLeft;
            if (Survivors.Length == 1 || asked > allowed)
                return Samples.Conclude(Decide());

            double expected = Math.Min(allowed, Rule.WorkLeft(Survivors, Samples.Score, total));
            LaterObservations = Math.Max(0, expected - asked);
            foreach (int point in Survivors)
                Samples.Sampler.Totals[point] = nextTotal;
            return this;
        }

        private Decision Decide()
        {
            int best = Survivors[0];
            bool reached = Survivors.Length == 1;
            var assurance = reached ? Assurance.Exact : Assurance.Asymptotic;
            var distances = Decision.DistancesFrom([.. Samples.Points.Select(point => Gap(best, point))]);
            return new Decision(best, SelectionMethod.KimNelson, assurance, FirstStage, distances)
            {
                H = Rule.H,
                Reached = reached,
                SurvivorCount = SurvivorsOfFirstLook,
            };
        }

        // How far a point is behind the winner, over the observations that both have.
        private Interval Gap(int best, int point)
        {
            if (point == best)
                return new Interval(0, 0);

            // A point that fell behind within the first stage was at no look.
            var differences = Samples.FirstStageDifferences(best, point);
            long count = Samples.Sampler.Count(point);
            int look = Looks.BinarySearch(count);
            double difference = look < 0 ? differences.Mean : MeansAtLooks[best][look] - Samples.Objective(point).Mean;

            // A point stops when its gap is extreme, so the usual share of the error is divided once more, among the
            // doublings of its sample.
            double doublings = 1 + Math.Ceiling(Math.Log2((double)Looks[^1] / Looks[0]));
            double tail = Requirement.Error / (2 * (Samples.PointCount - 1) * doublings);
            double quantile = Distributions.StudentQuantile(tail, differences.Count - 1);
            return Interval.Around(Samples.Goal.Sign * difference, quantile * Math.Sqrt(differences.Variance / count));
        }
    }
}
