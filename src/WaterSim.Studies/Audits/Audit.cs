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
    // The stand-in for the truth does this many times a repeat's work, within bounds that keep it both useful and
    // affordable.
    private const double TruthMultiple = 100,
        LeastTruthMultiple = 10,
        LeastTruthSteps = 2e7,
        MaxTruthSteps = 1e9;
    private const int Block = 4096;

    private long done;

    /// <summary>Overrides the length of the run that stands in for the truth.</summary>
    public long? TruthReplications { get; init; }

    /// <summary>The repeats finished so far. Any thread may ask.</summary>
    public long Done => Interlocked.Read(ref done);

    private double StepsEach => plan.Model.Info.StepsEach();

    public AuditResult Run(long repeats)
    {
        var claim = plan.Question.Claim(plan);
        var (firstRun, firstSteps) = First();
        var truth = new ReferenceMeans(plan, TruthReplications ?? TruthLength(firstSteps), claim.OnLongRuns, parallel);

        double right = 0,
            steps = 0;
        done = 1;
        Dictionary<string, (double Sum, long Count)> means = [];
        Count(plan.Question.Judge(plan, firstRun, truth), firstSteps);
        for (long from = 1; from < repeats; from += Block)
        {
            var block = new (RepeatVerdict Verdict, double Steps)[Math.Min(Block, repeats - from)];
            Parallel.For(
                0,
                block.Length,
                parallel,
                () => new Simulator(plan.Model),
                (i, _, simulator) =>
                {
                    var procedure = Start(from + i);
                    double taken = simulator.Complete(procedure, parallel.CancellationToken);
                    block[i] = (plan.Question.Judge(plan, procedure, truth), taken);
                    Interlocked.Increment(ref done);
                    return simulator;
                },
                simulator => simulator.Dispose()
            );
            foreach (var (verdict, taken) in block)
                Count(verdict, taken);
        }

        var interval = Interval.ForShare(right, repeats);
        return new AuditResult(
            plan.QuestionKind,
            claim.Criterion,
            repeats,
            claim.Promised,
            right / repeats,
            interval.Low,
            interval.High,
            claim.Promised is { } promised ? interval.High >= promised : null,
            steps / repeats / StepsEach,
            steps / repeats,
            truth.Replications,
            means.ToDictionary(entry => entry.Key, entry => entry.Value.Sum / entry.Value.Count)
        );

        void Count(RepeatVerdict verdict, double taken)
        {
            (right, steps) = (right + verdict.Right, steps + taken);
            foreach (var (name, value) in verdict.Means)
                means[name] = (means.GetValueOrDefault(name).Sum + value, means.GetValueOrDefault(name).Count + 1);
        }
    }

    private Procedure Start(long repeat) => plan.Question.Start(plan, Seeds.Derive(plan.Seed, "audit", repeat));

    private (Procedure Finished, double Steps) First()
    {
        using var simulator = new Simulator(plan.Model);
        var procedure = Start(0);
        return (procedure, simulator.Complete(procedure, parallel.CancellationToken));
    }

    private long TruthLength(double stepsOfOneRepeat)
    {
        double steps = Math.Clamp(
            TruthMultiple * stepsOfOneRepeat,
            LeastTruthSteps,
            Math.Max(MaxTruthSteps, LeastTruthMultiple * stepsOfOneRepeat)
        );
        return (long)Math.Ceiling(steps / StepsEach / plan.Alternatives.Count);
    }
}
