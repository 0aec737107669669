using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.Selection;

/// <summary>
/// A first stage measures the variances, and they fix the length of the second. A <see cref="TwoStageRule"/> says
/// whose procedure it is.
/// </summary>
[Stored("two-stage-selection")]
internal sealed class TwoStageSelector : Selector
{
    public static TwoStageSelector Start(TwoStageRule rule, SelectionSamples samples) =>
        new() { Stage = new VarianceStage(rule, samples) };

    /// <summary>
    /// The observations in all that a variance calls for: Vicens and Schaake's Eq. 41, rounded up as the guarantee
    /// needs.
    /// </summary>
    public static double Total(double h, double variance, double indifference, long minTotal) =>
        Math.Max(minTotal, Math.Ceiling(h * h * variance / indifference / indifference));

    /// <summary>The indifference asked for, or else about the narrowest whose totals keep to a work limit.</summary>
    public static double AffordableIndifference(
        double h,
        double[] variances,
        double asked,
        long minTotal,
        double maxObservations
    )
    {
        const double Widening = 1.01;
        double allowed = Math.Max(maxObservations, (double)minTotal * variances.Length);
        if (IsAffordable(asked))
            return asked;

        // This would be exact if totals had no minimum, and were not rounded up.
        double indifference = Math.Max(asked, h * Math.Sqrt(variances.Sum() / allowed));
        while (!IsAffordable(indifference))
            indifference *= Widening;
        return indifference;

        bool IsAffordable(double delta) => variances.Sum(variance => Total(h, variance, delta, minTotal)) <= allowed;
    }

    /// <summary>The first stage. It ends by screening the points, if that is asked, and setting their totals.</summary>
    [Stored("two-stage-first")]
    private sealed record VarianceStage(TwoStageRule Rule, SelectionSamples Samples) : Stage
    {
        private SelectionRequirement Requirement => Samples.Requirement;

        public override Round Ask() => Samples.Ask("first stage", contenders: []);

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            Samples.Sampler.Accept(outcomes);
            var firstStage = Samples.EndFirstStage();

            bool screens = Screening.Applies(Samples);
            int[] survivors = screens ? new Screening(Rule, Samples, firstStage).Survivors() : [.. Samples.Points];
            double probability = screens ? Requirement.ProbabilityAtHalfTheError : Requirement.Probability;
            double h = SelectionConstants.Of(Rule.Method, Samples.PointCount, Requirement.FirstStage, probability);
            double indifference = survivors.Length > 1 ? SetTotals(firstStage, survivors, h) : Requirement.Indifference;

            var second = new SecondStage(Rule, Samples, firstStage, survivors, h, indifference);
            return survivors.Any(Samples.Sampler.IsOwed) ? second : second.Decide();
        }

        /// <returns>The indifference that the totals are enough for.</returns>
        private double SetTotals(Moments[] firstStage, int[] survivors, double h)
        {
            double[] variances = Rule.Variances(Samples, firstStage);
            double[] ofSurvivors = [.. survivors.Select(point => variances[point])];
            int minTotal = Rule.MinTotal(Requirement.FirstStage);
            double spentOnDropped = (double)(Samples.PointCount - survivors.Length) * Requirement.FirstStage;
            double allowed = Requirement.MaxObservations - spentOnDropped;

            double indifference = AffordableIndifference(h, ofSurvivors, Requirement.Indifference, minTotal, allowed);
            foreach (int point in survivors)
                Samples.Sampler.Totals[point] = (long)Total(h, variances[point], indifference, minTotal);
            return indifference;
        }
    }

    /// <summary>Brings the survivors to their totals, and decides.</summary>
    /// <param name="Indifference">The one asked for, or a wider one if the work limit allows no better.</param>
    [Stored("two-stage-second")]
    private sealed record SecondStage(
        TwoStageRule Rule,
        SelectionSamples Samples,
        Moments[] FirstStage,
        int[] Survivors,
        double H,
        double Indifference
    ) : Stage
    {
        private bool Screens => Screening.Applies(Samples);

        public override Round Ask()
        {
            var round = Samples.Ask("second stage", Survivors);
            return round with { Shorten = Round.ShortenByRaising("indifference", Indifference) };
        }

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            Samples.Sampler.Accept(outcomes);
            return Decide();
        }

        public SelectorResult Decide()
        {
            double[] estimates = [.. Samples.Points.Select(Estimate)];
            double[] scores = [.. estimates.Select(estimate => Samples.Goal.Sign * estimate)];
            int[] ranked = [.. Survivors.OrderByDescending(point => scores[point])];

            bool reached = Indifference == Samples.Requirement.Indifference;
            var assurance = reached ? Assurance.Exact : Assurance.Asymptotic;
            var decision = new Decision(ranked[0], Rule.Method, assurance, FirstStage, Distances(ranked, scores))
            {
                H = H,
                Reached = reached,
                DistanceAssurance = Screens ? Assurance.Asymptotic : assurance,
                SurvivorCount = Screens ? Survivors.Length : null,
            };
            return Samples.Conclude(Rule.Annotate(decision, Samples, estimates));
        }

        private double Estimate(int point) =>
            Rule.Estimate(FirstStage[point], Samples.Objective(point), H, Indifference);

        // Multiple comparisons with the best: each survivor is held against the best of the others.
        private Interval[] Distances(int[] ranked, double[] scores)
        {
            int best = ranked[0];
            int runnerUp = ranked.Length > 1 ? ranked[1] : best;
            double halfWidth = HalfWidthOfDifferences();
            var distances = Screens
                ? new Screening(Rule, Samples, FirstStage).Distances(best, Indifference)
                : new Interval[Samples.PointCount];
            foreach (int point in ranked)
            {
                double behind = scores[point == best ? runnerUp : best] - scores[point];
                distances[point] = new Interval(Math.Max(0, behind - halfWidth), Math.Max(0, behind + halfWidth));
            }

            // A point that was screened out may still be the best, by less than the indifference.
            if (Survivors.Length < Samples.PointCount)
                distances[best] = new Interval(0, Math.Max(distances[best].High, Indifference));
            return distances;
        }

        // The guarantee bounds the errors of differences from one point. Sharing its error among all points bounds
        // every difference.
        private double HalfWidthOfDifferences()
        {
            int k = Samples.PointCount;
            if (k == 1)
                return 0;

            var requirement = Samples.Requirement;
            double error = Screens ? requirement.Error / 2 : requirement.Error;
            double widerH = SelectionConstants.Of(Rule.Method, k, requirement.FirstStage, 1 - (error / k));
            return Indifference * widerH / H;
        }
    }
}
