using WaterSim.Core.Random;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;
using WaterSim.Studies.Plans;

namespace WaterSim.Studies.Audits;

/// <summary>
/// Repeats a study's question on fresh seeds, and counts how often it is right. The result does not depend on the
/// threads.
/// </summary>
internal sealed class Audit(Plan plan, ParallelOptions parallel)
{
    // The reference run does a multiple of one repeat's work, within bounds that keep it useful and affordable.
    private const double ReferenceMultiple = 100;
    private const double MinReferenceMultiple = 10;
    private const double MinReferenceSteps = 2e7;
    private const double MaxReferenceSteps = 1e9;

    private const int RepeatsInBlock = 4096;

    private long done;

    /// <summary>Overrides the length of the reference run, which stands in for the true means.</summary>
    public long? TruthReplications { get; init; }

    /// <summary>The repeats finished so far. Any thread may ask.</summary>
    public long Done => Interlocked.Read(ref done);

    private double StepsPerReplication => plan.Model.Info.StepsEach();

    public AuditResult Run(long repeats)
    {
        var claim = plan.Question.Claim(plan);

        // The first repeat runs alone, because its work sets the length of the reference run.
        var first = Start(repeat: 0);
        double firstSteps = CompleteAlone(first);
        long replications = TruthReplications ?? ReferenceReplications(firstSteps);
        var reference = new ReferenceMeans(plan, replications, claim.OnLongRuns, parallel);
        done = 1;

        var totals = new RepeatTotals();
        totals.Add(plan.Question.Judge(plan, first, reference), firstSteps);
        for (long from = 1; from < repeats; from += RepeatsInBlock)
        {
            foreach (var (verdict, steps) in RunBlock(from, Math.Min(RepeatsInBlock, repeats - from), reference))
                totals.Add(verdict, steps);
        }

        var interval = Interval.ForShare(totals.Right, repeats);
        return new AuditResult(
            plan.QuestionKind,
            claim.Criterion,
            repeats,
            claim.Promised,
            Achieved: totals.Right / repeats,
            interval.Low,
            interval.High,
            Consistent: claim.Promised is { } promised ? interval.High >= promised : null,
            MeanReplications: totals.Steps / repeats / StepsPerReplication,
            MeanSteps: totals.Steps / repeats,
            reference.Replications,
            totals.Means()
        );
    }

    private Procedure Start(long repeat) => plan.Question.Start(plan, Seeds.Derive(plan.Seed, "audit", repeat));

    private double CompleteAlone(Procedure procedure)
    {
        using var simulator = new Simulator(plan.Model);
        return simulator.Complete(procedure, parallel.CancellationToken);
    }

    /// <returns>In the order of the repeats, so that their sums do not depend on the threads.</returns>
    private (RepeatVerdict Verdict, double Steps)[] RunBlock(long from, long count, ReferenceMeans reference)
    {
        var block = new (RepeatVerdict, double)[count];
        Parallel.For(0, block.Length, parallel, () => new Simulator(plan.Model), Repeat, own => own.Dispose());
        return block;

        Simulator Repeat(int i, ParallelLoopState _, Simulator simulator)
        {
            var procedure = Start(from + i);
            double steps = simulator.Complete(procedure, parallel.CancellationToken);
            block[i] = (plan.Question.Judge(plan, procedure, reference), steps);
            Interlocked.Increment(ref done);
            return simulator;
        }
    }

    private long ReferenceReplications(double stepsOfOneRepeat)
    {
        double maxSteps = Math.Max(MaxReferenceSteps, MinReferenceMultiple * stepsOfOneRepeat);
        double steps = Math.Clamp(ReferenceMultiple * stepsOfOneRepeat, MinReferenceSteps, maxSteps);
        return (long)Math.Ceiling(steps / StepsPerReplication / plan.Alternatives.Count);
    }

    private sealed class RepeatTotals
    {
        private readonly Dictionary<string, (double Sum, long Count)> figures = [];

        public double Right { get; private set; }

        public double Steps { get; private set; }

        public void Add(RepeatVerdict verdict, double steps)
        {
            Right += verdict.Right;
            Steps += steps;
            foreach (var (name, value) in verdict.Means)
            {
                var (sum, count) = figures.GetValueOrDefault(name);
                figures[name] = (sum + value, count + 1);
            }
        }

        public Dictionary<string, double> Means() =>
            figures.ToDictionary(figure => figure.Key, figure => figure.Value.Sum / figure.Value.Count);
    }
}
