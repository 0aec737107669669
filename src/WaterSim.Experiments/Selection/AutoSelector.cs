using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Selection;

/// <summary>
/// Lengthens the first stage until it can be trusted, and then goes on with whichever valid procedure should need less
/// work: Kim and Nelson's on the same random numbers, or Dudewicz and Dalal's on fresh, independent ones.
/// </summary>
[Stored("auto-selection")]
internal sealed class AutoSelector : Selector
{
    public static AutoSelector Start(SelectionSamples samples) => new() { Stage = new GrowingFirstStage(samples) };

    /// <summary>The first stage, which doubles until it can be trusted. It ends by choosing a procedure.</summary>
    [Stored("auto-selection-first-stage")]
    private sealed record GrowingFirstStage(SelectionSamples Samples) : Stage
    {
        private SelectionRequirement Requirement => Samples.Requirement;

        public override Round Ask() => Samples.Ask("first stage", Samples.Points);

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            Samples.Sampler.Accept(outcomes);
            var review = new FirstStageReview(Samples);
            return review.TryLengthen() ? this : ChooseProcedure(review);
        }

        private Stage ChooseProcedure(FirstStageReview review)
        {
            double sequentialWork = review.SequentialWorkLeft();
            double twoStageWork = TwoStageWork(review.Length);
            var expectedWork = new Dictionary<SelectionMethod, double>
            {
                [SelectionMethod.KimNelson] = Math.Round(sequentialWork),
                [SelectionMethod.DudewiczDalal] = twoStageWork,
            };

            if (twoStageWork >= sequentialWork || twoStageWork > Samples.ObservationsLeft)
            {
                var selector = KimNelson.AfterFirstStage(Samples, review.Contenders);
                bool wasLengthened = review.Length > Requirement.FirstStage;
                return new ByKimNelson(selector, expectedWork, wasLengthened).OrResult();
            }

            var sampler = Samples.Sampler;
            return new ByDudewiczDalal(StartAfresh(review.Length), expectedWork, sampler.Design, sampler.Outputs);
        }

        private double TwoStageWork(long firstStage)
        {
            const SelectionMethod Method = SelectionMethod.DudewiczDalal;
            double h = SelectionConstants.Of(Method, Samples.PointCount, firstStage, Requirement.Probability);
            var variances = Samples.Points.Select(point => Samples.Objective(point).Variance);
            long minTotal = firstStage + 1;
            return variances.Sum(variance => TwoStageSelector.Total(h, variance, Requirement.Indifference, minTotal));
        }

        private Selector StartAfresh(long firstStage)
        {
            var independent = Samples.Sampler.Design.Fresh("independent") with { Common = false };
            var rest = Requirement with { FirstStage = (int)firstStage, MaxObservations = Samples.ObservationsLeft };
            return For(SelectionMethod.DudewiczDalal, independent, Samples.Goal, rest);
        }
    }

    /// <summary>Kim and Nelson's procedure, carried on from that first stage.</summary>
    [Stored("auto-selection-kim-nelson")]
    private sealed record ByKimNelson(
        Selector Selector,
        Dictionary<SelectionMethod, double> ExpectedWork,
        bool WasLengthened
    ) : Stage
    {
        public override Round Ask() => Selector.Ask();

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            Selector.Accept(outcomes, elapsed);
            return OrResult();
        }

        /// <summary>This stage, or the result if there is one. The first stage alone may have decided.</summary>
        public Stage OrResult()
        {
            if (!Selector.IsFinished())
                return this;

            // A first stage whose length depends on its own values is outside the proof.
            var decision = Selector.Result.Decision with { ExpectedWork = ExpectedWork };
            if (WasLengthened)
                decision = decision with { Assurance = Assurance.Asymptotic };
            return Selector.Result with { Decision = decision };
        }
    }

    /// <summary>Dudewicz and Dalal's procedure, started afresh with a first stage of that length.</summary>
    /// <param name="Sampling">Of the first stage that was set aside.</param>
    /// <param name="EarlierOutputs">
    /// Its observations, which count in the reported means, though not in the choice.
    /// </param>
    [Stored("auto-selection-dudewicz-dalal")]
    private sealed record ByDudewiczDalal(
        Selector Selector,
        Dictionary<SelectionMethod, double> ExpectedWork,
        SamplingDesign Sampling,
        Moments[][] EarlierOutputs
    ) : Stage
    {
        public override Round Ask() => Selector.Ask();

        public override Stage Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
        {
            Selector.Accept(outcomes, elapsed);
            if (!Selector.IsFinished())
                return this;

            Moments[][] outputs = [.. EarlierOutputs.Zip(Selector.Result.Outputs, Sample.Merge)];
            return new SelectorResult(Sampling, outputs, Selector.Result.Decision with { ExpectedWork = ExpectedWork });
        }
    }
}
