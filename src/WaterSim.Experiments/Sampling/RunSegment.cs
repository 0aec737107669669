using WaterSim.Core.Models;
using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.Sampling;

/// <summary>
/// Carries one long run on by <paramref name="Periods"/> periods of <paramref name="YearsEach"/> years, and observes
/// each. The outcome is a <see cref="RunSegmentOutcome"/>.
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

    public override double StepsLeft(IModel model) =>
        ((double)YearsEach * Periods * model.Info.StepsPerYear)
        + (From.Year < 0 ? model.Info.WarmupSteps : 0)
        - StepsTaken;

    public override JobProgress Continue(Simulator simulator, Func<bool> pause) =>
        simulator.Blame(Replica, () => Run(simulator, pause));

    private JobProgress Run(Simulator simulator, Func<bool> pause)
    {
        var (model, run) = (simulator.Model, simulator.Run());
        run.Start(Replica.Parameters, Replica.Streams);
        if (From.Saved is not null)
            run.Restore(From.Saved);

        var row = new double[model.Info.Outputs.Count];
        var sample = Observed?.Copy() ?? new Sample(new Moments[row.Length], [.. Keep.Select(_ => new List<double>())]);
        long warmupYears = model.Info.WarmupYears(),
            year = From.Year,
            taken = StepsTaken,
            sincePause = 0;
        for (long left = Periods; left > 0; )
        {
            if (sincePause >= StepsBetweenPauses)
            {
                sincePause = 0;
                if (pause())
                    return JobProgress.Paused(
                        this with
                        {
                            From = new(year, run.Save()),
                            Periods = left,
                            Observed = sample,
                            StepsTaken = taken,
                        }
                    );
            }

            long length =
                year < 0
                    ? model.Info.WarmupSteps
                    : model.StepsIn(warmupYears + year + YearsEach) - model.StepsIn(warmupYears + year);
            long steps = Math.Min(length - taken, StepsBetweenPauses);
            if (steps > 0)
                run.Advance(steps);
            (taken, sincePause) = (taken + steps, sincePause + steps);
            if (taken < length)
                continue;

            if (length > 0)
                run.Observe(row);
            if (year >= 0)
            {
                simulator.RequireFinite(Replica, row);
                sample.Add(row, Keep);
                left--;
            }

            (year, taken) = (year < 0 ? 0 : year + YearsEach, 0);
        }

        return JobProgress.Done(new RunSegmentOutcome(sample, new(year, run.Save())));
    }
}

/// <summary>Where a long run stands.</summary>
/// <param name="Year">Years completed since the warm-up; -1 until that is over.</param>
internal sealed record RunPosition(long Year, byte[]? Saved)
{
    public static RunPosition Start { get; } = new(-1, null);
}

/// <param name="Sample">One observation for each period.</param>
[Stored("stretched")]
internal sealed record RunSegmentOutcome(Sample Sample, RunPosition End) : Outcome
{
    /// <summary>What was observed, by either replications or a stretch.</summary>
    public static Sample SampleOf(Outcome outcome) =>
        outcome is RunSegmentOutcome stretched ? stretched.Sample : (Sample)outcome;
}
