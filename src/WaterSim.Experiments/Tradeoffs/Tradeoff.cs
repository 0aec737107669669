using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;
using WaterSim.Experiments.Selection;

namespace WaterSim.Experiments.Tradeoffs;

/// <summary>
/// Picks the best alternative for each of several sets of weights, by Rinott's procedure. All sets share one sample,
/// which for each alternative is the longest that any set calls for. Lengths depend on first-stage covariances alone,
/// so each guarantee stays exact.
/// </summary>
[Stored("tradeoff")]
internal sealed class Tradeoff : StagedProcedure<TradeoffResult>
{
    /// <param name="coefficients">See <see cref="TradeoffSamples.Coefficients"/>.</param>
    /// <param name="isRandom">False for a model whose replications are all the same.</param>
    public static Tradeoff Start(
        SamplingDesign sampling,
        Goal[] goals,
        double[][] coefficients,
        SelectionRequirement requirement,
        bool isRandom
    )
    {
        int[] keep = [.. goals.Select(goal => goal.Output)];
        var sampler = Sampler.WithFirstStage(sampling, isRandom ? requirement.FirstStage : 1, keep);
        var samples = new TradeoffSamples(sampler, goals, coefficients);
        return new Tradeoff { Stage = new TradeoffFirstStage(samples, requirement) };
    }

    /// <summary>Measures the variances of the weighted sums, and sets each alternative's total.</summary>
    [Stored("tradeoff-first-stage")]
    private sealed record TradeoffFirstStage(TradeoffSamples Samples, SelectionRequirement Requirement) : Stage
    {
        private Sampler Sampler => Samples.Sampler;

        public override Round Ask() => new("first stage", Sampler.Requests());

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            Sampler.Accept(outcomes);
            Sampler.StopKeeping();

            long firstStage = Sampler.Count(0);
            double h = RinottsConstant(firstStage);
            double[] variances = [.. Sampler.Points.Select(Samples.LargestVariance)];
            double indifference = TwoStageSelector.AffordableIndifference(
                h,
                variances,
                Requirement.Indifference,
                minTotal: firstStage,
                Requirement.MaxObservations
            );
            foreach (int point in Sampler.Points)
                Sampler.Totals[point] = (long)TwoStageSelector.Total(h, variances[point], indifference, firstStage);

            if (Sampler.Points.Any(Sampler.IsOwed))
                return new TradeoffSecondStage(Samples, h, indifference);
            return new TradeoffResult(Samples, h, indifference);
        }

        private double RinottsConstant(long firstStage)
        {
            // A model that is not random has a first stage of one, and needs no second.
            if (firstStage < 2)
                return 0;

            int alternatives = Sampler.PointCount;
            return SelectionConstants.Of(SelectionMethod.Rinott, alternatives, firstStage, Requirement.Probability);
        }
    }

    /// <summary>Brings the alternatives to their totals.</summary>
    [Stored("tradeoff-second-stage")]
    private sealed record TradeoffSecondStage(TradeoffSamples Samples, double H, double Indifference) : Stage
    {
        public override Round Ask() =>
            new("second stage", Samples.Sampler.Requests())
            {
                Shorten = Round.ShortenByRaising("indifference", Indifference),
            };

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            Samples.Sampler.Accept(outcomes);
            return new TradeoffResult(Samples, H, Indifference);
        }
    }
}

/// <summary>Both stages' observations, which are enough to pick the best under every set of weights.</summary>
/// <param name="Indifference">The one asked for, or a wider one if the work limit allowed no better.</param>
[Stored("tradeoff-result")]
internal sealed record TradeoffResult(TradeoffSamples Samples, double H, double Indifference) : FinalStage;
