using WaterSim.Core.Models;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.Sampling;

/// <summary>
/// Carries one long run on by <paramref name="Periods"/> periods of <paramref name="YearsEach"/> years, and observes
/// each. A run at its start first goes through its warm-up. The outcome is a <see cref="RunSegmentOutcome"/>.
/// </summary>
/// <param name="Replica">The run's parameters and random numbers.</param>
/// <param name="From">Where the run stands.</param>
[Stored("stretch")]
internal sealed record RunSegment(Replica Replica, RunPosition From, long YearsEach, long Periods) : Job
{
    private const int StepsBetweenPauses = 2048;

    /// <summary>Outputs whose value in every period the procedure needs.</summary>
    public int[] Keep { get; init; } = [];

    /// <summary>The periods observed before a pause.</summary>
    public Sample? Observed { get; init; }

    /// <summary>Steps of the current period, or of the warm-up, taken before a pause.</summary>
    public long StepsTaken { get; init; }

    public override double StepsLeft(IModel model)
    {
        double observed = (double)YearsEach * Periods * model.Info.StepsPerYear;
        double warmup = From.Year == RunPosition.InWarmup ? model.Info.WarmupSteps : 0;
        return observed + warmup - StepsTaken;
    }

    public override JobProgress Continue(Simulator simulator, Func<bool> pause) =>
        simulator.AttributeFailuresTo(Replica, () => Simulate(simulator, pause));

    private JobProgress Simulate(Simulator simulator, Func<bool> pause)
    {
        var model = simulator.Model;
        var run = simulator.Resume(Replica, From.Saved);
        var row = new double[model.Info.Outputs.Count];
        var sample = Observed?.Copy() ?? Sample.Empty(row.Length, Keep);
        long warmupYears = model.Info.WarmupYears();

        long year = From.Year;
        long periodsLeft = Periods;
        long stepsTaken = StepsTaken;
        long stepsSinceAsking = 0;
        while (periodsLeft > 0)
        {
            if (stepsSinceAsking >= StepsBetweenPauses)
            {
                if (pause())
                    return Paused(new RunPosition(year, run.Save()), periodsLeft, stepsTaken, sample);
                stepsSinceAsking = 0;
            }

            bool isWarmup = year == RunPosition.InWarmup;
            long periodSteps = isWarmup ? model.Info.WarmupSteps : StepsOfPeriodAt(model, warmupYears + year);
            long steps = Math.Min(periodSteps - stepsTaken, StepsBetweenPauses);
            if (steps > 0)
                run.Advance(steps);
            stepsTaken += steps;
            stepsSinceAsking += steps;
            if (stepsTaken < periodSteps)
                continue;

            // Observing starts the outputs afresh, so the warm-up is observed too, and thrown away.
            if (periodSteps > 0)
                run.Observe(row);
            stepsTaken = 0;
            if (isWarmup)
            {
                year = 0;
                continue;
            }

            simulator.RequireFinite(Replica, row);
            sample.Add(row, Keep);
            year += YearsEach;
            periodsLeft--;
        }

        return JobProgress.Done(new RunSegmentOutcome(sample, new RunPosition(year, run.Save())));
    }

    // Years may differ in length, as leap years do in daily steps.
    private long StepsOfPeriodAt(IModel model, long year) => model.StepsIn(year + YearsEach) - model.StepsIn(year);

    private JobProgress Paused(RunPosition position, long periodsLeft, long stepsTaken, Sample observed)
    {
        var rest = this with { From = position, Periods = periodsLeft, StepsTaken = stepsTaken, Observed = observed };
        return JobProgress.Paused(rest);
    }
}

/// <summary>What a segment observed, and where it left its run.</summary>
/// <param name="Sample">One observation for each period.</param>
[Stored("stretched")]
internal sealed record RunSegmentOutcome(Sample Sample, RunPosition End) : Outcome
{
    /// <summary>What was observed, by either replications or a segment of a run.</summary>
    public static Sample SampleOf(Outcome outcome) =>
        outcome is RunSegmentOutcome segment ? segment.Sample : (Sample)outcome;
}
