using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Selection;

/// <summary>
/// Optimal computing budget allocation. It spends a fixed budget by the ratios of Chen, Lin, Yücesan and Chick,
/// "Simulation budget allocation for further enhancing the efficiency of ordinal optimization". They make the chance of
/// a wrong choice, and with it the expected loss, fall fastest as the budget grows.
/// </summary>
[Stored("ocba")]
internal sealed class Ocba : Selector
{
    // Each round adds this share to the observations so far.
    private const double Growth = 0.1;

    // Keeps the ratios finite where every point is constant.
    private const double MinVariance = 1e-100;

    public static Ocba Start(SelectionSamples samples) => new() { Stage = new EqualShares(samples) };

    private static Round AskWithinBudget(string stage, SelectionSamples samples)
    {
        long laterObservations = samples.Requirement.MaxObservations - samples.Sampler.Totals.Sum();
        var round = samples.Ask(stage, samples.Points);
        return round with { LaterSteps = laterObservations * samples.Sampler.Design.StepsEach };
    }

    /// <summary>The first stage, which is equally long for all points.</summary>
    [Stored("ocba-first-stage")]
    private sealed record EqualShares(SelectionSamples Samples) : Stage
    {
        public override Round Ask() => AskWithinBudget("first stage", Samples);

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            Samples.Sampler.Accept(outcomes);
            return new OptimalShares(Samples, Samples.EndFirstStage()).AllocateOrDecide();
        }
    }

    /// <summary>Rounds that each bring the points nearer to their optimal shares, until the budget is spent.</summary>
    [Stored("ocba-allocation")]
    private sealed record OptimalShares(SelectionSamples Samples, Moments[] FirstStage) : Stage
    {
        private Sampler Sampler => Samples.Sampler;

        public override Round Ask() => AskWithinBudget("allocation", Samples);

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            Sampler.Accept(outcomes);
            return AllocateOrDecide();
        }

        public Stage AllocateOrDecide()
        {
            int best = Samples.Points.MaxBy(Samples.Score);
            if (Samples.ObservationsLeft <= 0)
                return Samples.Conclude(Decide(best));

            long spent = Sampler.Observations;
            long added = Math.Min(Samples.ObservationsLeft, (long)Math.Ceiling(Growth * spent));
            Apportion(added, Shortfalls(Ratios(best), spent + added));
            return this;
        }

        // How far each point is short of its share of so many observations.
        private double[] Shortfalls(double[] ratios, long observations)
        {
            double scale = observations / ratios.Sum();
            return [.. ratios.Select((ratio, point) => Math.Max(0, (ratio * scale) - Sampler.Count(point)))];
        }

        // The paper's Theorem 1: each rival in proportion to σ² / gap², and the best to σ √Σ(N² / σ²) over the rivals.
        private double[] Ratios(int best)
        {
            double[] variances = Variances();
            var ratios = new double[Samples.PointCount];
            foreach (int rival in Samples.Points.Where(point => point != best))
            {
                // A gap below its own standard error is mostly noise, and would draw the whole round to one point.
                double gap = Samples.Score(best) - Samples.Score(rival);
                ratios[rival] = variances[rival] / Math.Max(gap * gap, variances[rival] / Sampler.Count(rival));
            }

            double ofRivals = Samples.Points.Sum(point => ratios[point] * ratios[point] / variances[point]);
            ratios[best] = Samples.PointCount == 1 ? 1 : Math.Sqrt(variances[best] * ofRivals);
            return ratios;
        }

        // A point that has looked constant keeps a claim on the budget, as if one rare event of typical size were still
        // to come.
        private double[] Variances()
        {
            Moments[] objectives = [.. Samples.Points.Select(Samples.Objective)];
            double typical = Math.Max(objectives.Average(objective => objective.Variance), MinVariance);
            return [.. objectives.Select(objective => Math.Max(objective.Variance, typical / objective.Count))];
        }

        // Rounding the running total, not each share, hands out exactly the observations that there are.
        private void Apportion(long observations, double[] weights)
        {
            double totalWeight = weights.Sum();
            double weightSoFar = 0;
            long given = 0;
            for (int point = 0; point < weights.Length - 1; point++)
            {
                weightSoFar += weights[point];
                long due = Math.Min(observations, (long)Math.Round(observations * weightSoFar / totalWeight));
                Sampler.Totals[point] += due - given;
                given = due;
            }

            Sampler.Totals[^1] += observations - given;
        }

        private Decision Decide(int best)
        {
            var requirement = Samples.Requirement;
            double tail = requirement.Error / (2 * (Samples.PointCount - 1));
            var gaps = new Interval[Samples.PointCount];
            double expectedLoss = 0;
            double probability = 1;
            foreach (int rival in Samples.Points.Where(point => point != best))
            {
                double gap = Samples.Score(best) - Samples.Score(rival);
                double error = Distributions.ErrorOfDifference(Samples.Objective(rival), Samples.Objective(best));
                double df = Math.Min(Sampler.Count(rival), Sampler.Count(best)) - 1;
                gaps[rival] = Interval.Around(gap, error * Distributions.StudentQuantile(tail, df));
                if (error == 0)
                    continue;

                expectedLoss += error * Distributions.NormalLoss(gap / error);
                probability *= 1 - Distributions.StudentTail((gap + requirement.Indifference) / error, df);
            }

            var distances = Decision.DistancesFrom(gaps);
            return new Decision(best, SelectionMethod.Ocba, Assurance.Heuristic, FirstStage, distances)
            {
                DistanceAssurance = Assurance.Heuristic,
                ExpectedLoss = Rounding.Portable(Math.Max(0, expectedLoss)),
                Probability = Rounding.Portable(probability),
            };
        }
    }
}
