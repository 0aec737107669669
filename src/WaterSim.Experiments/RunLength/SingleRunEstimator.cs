using WaterSim.Core.Models;
using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.RunLength;

/// <summary>
/// Fishman's single run: estimate m, run on to the length that it calls for, and check again with all the data.
/// </summary>
[Stored("single-run-estimator")]
internal sealed class SingleRunEstimator : Estimator
{
    // Past this many values, neighbours are averaged in pairs, so that memory does not grow with the run.
    private const int MaxValues = 8192;

    // A run that has not settled by now is taken to have long memory, or to be constant.
    private const long Patience = 65_536;

    public required Replica Replica { get; init; }

    public required double StepsPerYear { get; init; }

    /// <summary>The years that the run should hold after this round, from the pilot's on.</summary>
    public required long Years { get; set; }

    public RunPosition Bookmark { get; set; } = RunPosition.Start;

    /// <summary>Null until the pilot has shown how much to discard.</summary>
    public long? WarmupYears { get; set; }

    /// <summary>The output's mean over successive periods of <see cref="YearsEach"/> years.</summary>
    public List<double> Values { get; set; } = [];

    public long YearsEach { get; set; } = 1;

    /// <summary>Every output's mean over those years.</summary>
    public double[] Means { get; set; } = [];

    public double AnnualVariance { get; set; }

    public double LaterYears { get; set; }

    /// <summary>Set for the one extension that a run gets after it has failed to settle.</summary>
    public bool IsLast { get; set; }

    private bool IsDiscarding => WarmupYears > 0 && Bookmark.Year < 0;

    public override Round? Next()
    {
        if (Measurement is not null)
            return null;
        var stretch = IsDiscarding
            ? new RunSegment(Replica, Bookmark, WarmupYears!.Value, 1)
            : new RunSegment(Replica, Bookmark, YearsEach, (Years / YearsEach) - Values.Count)
            {
                Keep = [Precision.Output],
            };
        return new Round(Values.Count == 0 ? "pilot" : "long run", [stretch])
        {
            LaterSteps = LaterYears * StepsPerYear,
        };
    }

    public override void Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
    {
        var (sample, end) = (RunSegmentOutcome)outcomes[0];
        if (IsDiscarding)
        {
            Bookmark = end;
            return;
        }

        // The pilot is run again without its warm-up, so that every output leaves out the same years.
        if (WarmupYears is null)
        {
            WarmupYears = Warmup.Length(sample.Kept[0]);
            if (WarmupYears > 0)
                return;
        }

        double share = (double)sample.Kept[0].Count / (Values.Count + sample.Kept[0].Count);
        if (Values.Count == 0)
            (Means, AnnualVariance) = (new double[sample.Outputs.Length], sample.Outputs[Precision.Output].Variance);
        for (int i = 0; i < Means.Length; i++)
            Means[i] += share * (sample.Outputs[i].Mean - Means[i]);
        Values.AddRange(sample.Kept[0]);
        Bookmark = end;
        Check();
    }

    private void Check()
    {
        var series = new AutocorrelatedSeries(Values);
        var persistence = MeanVarianceEstimate.Of(series);
        double now = persistence.Spread(Precision.Confidence) * YearsEach,
            spread = Math.Max(now, LastSpread);
        double tolerance = Precision.Around(Means[Precision.Output]),
            needed = spread == 0 ? 0 : spread / tolerance / tolerance;
        bool doubtful = series.Moments.IsConstant || IsTooSkewed(series, persistence);
        bool settled = persistence.Converged && !doubtful;
        LastSpread = persistence.Converged ? now : 0;

        bool enough = Years >= needed && (settled || Years >= Patience);
        if (enough || (IsLast && !settled) || !Extend(settled || Years >= Patience ? needed : 2.0 * Years))
        {
            Measurement = new(
                [.. Means.Select(mean => default(Moments).Add(mean))],
                Math.Sqrt(spread / Years),
                Years,
                persistence.M * YearsEach,
                Years >= needed
            )
            {
                Persistence = persistence with
                {
                    M = persistence.M * YearsEach,
                    Window = (int)(persistence.Window * YearsEach),
                    Ladder =
                    [
                        .. persistence.Ladder.Select(rung => new WindowEstimate(
                            (int)(rung.Window * YearsEach),
                            rung.M * YearsEach
                        )),
                    ],
                },
                WarmupYears = WarmupYears,
                AnnualVariance = AnnualVariance,
                IsDoubtful = doubtful,
            };
        }

        IsLast = !settled && Values.Count * YearsEach >= Patience;
    }

    // Cochran's rule, for batches that are long enough to be independent.
    private static bool IsTooSkewed(AutocorrelatedSeries series, MeanVarianceEstimate persistence) =>
        FirstStageCheck.IsTooShort(series.Batched(Math.Min(persistence.Window, series.Length / 32)).Moments);

    private bool Extend(double wanted)
    {
        const double LeastGrowth = 1.05;
        wanted = Math.Min(Math.Max(wanted, LeastGrowth * Years), Precision.MaxYears);
        double next = Math.Min(wanted, (double)FastestGrowth * Years);
        long each = YearsEach;
        while (next / each > MaxValues && Values.Count % (2 * each / YearsEach) == 0)
            each *= 2;

        // Ending on a multiple of 32 periods lets the next round merge them.
        long grain = 32 * each,
            years = Math.Min((long)Math.Ceiling(next / grain), Precision.MaxYears / grain) * grain;
        if (years <= Years)
            return false;

        Values = [.. Values.Chunk((int)(each / YearsEach)).Select(period => period.Average())];
        (YearsEach, Years, LaterYears) = (each, years, Math.Max(0, wanted - years));
        return true;
    }
}
