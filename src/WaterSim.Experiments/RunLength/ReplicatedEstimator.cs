using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.RunLength;

/// <summary>How to get more data once the pilot's replications prove too few.</summary>
internal enum ReplicationExtension
{
    /// <summary>Run every replication on (Fishman's Eq. 11).</summary>
    All,

    /// <summary>Run the last one on (Eq. 12).</summary>
    One,

    /// <summary>Add replications of the same length.</summary>
    None,
}

/// <summary>Fishman's independent replications, run on until their mean is known well enough.</summary>
[Stored("replicated-estimator")]
internal sealed class ReplicatedEstimator : Estimator
{
    // Constant or skewed means are run on until they are this many times their first length.
    private const int Patience = 1024;

    /// <summary>Of one point.</summary>
    public required SamplingDesign Source { get; init; }

    public required long PilotYears { get; init; }

    /// <summary>The length of each replication after this round.</summary>
    public required long[] Lengths { get; init; }

    public required ReplicationExtension Extension { get; set; }

    public RunPosition[] Bookmarks { get; set; } = [];

    /// <summary>By replication, then output.</summary>
    public double[][] Means { get; set; } = [];

    public double PilotM { get; set; }

    public double? CostOfAll { get; set; }

    public double? CostOfOne { get; set; }

    public double LaterSteps { get; set; }

    private IEnumerable<int> Owed => Enumerable.Range(0, Lengths.Length).Where(j => Done(j) < Lengths[j]);

    /// <summary>
    /// Eq. 12d: the length to which the last replication must go; null if the others alone leave too much error.
    /// </summary>
    public static double? LengthOfOne(double m, int replications, long years, double quantile, double precision)
    {
        double allowed = precision * replications / quantile,
            room = (years * allowed * allowed) - (m * (replications - 1));
        return room > 0 ? Math.Ceiling(years * Math.Max(1, m / room)) : null;
    }

    public override Round? Next() =>
        Measurement is not null
            ? null
            : new Round(
                Bookmarks.Length == 0 ? "pilot" : "longer replications",
                [
                    .. Owed.Select(j => new RunSegment(
                        Source.Run(0, j),
                        Bookmarks.Length == 0 ? RunPosition.Start : Bookmarks[j],
                        Lengths[j] - Done(j),
                        1
                    )),
                ]
            )
            {
                LaterSteps = LaterSteps,
            };

    public override void Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
    {
        int[] owed = [.. Owed];
        if (Bookmarks.Length == 0)
            (Bookmarks, Means) = ([.. Lengths.Select(_ => RunPosition.Start)], new double[Lengths.Length][]);
        foreach (var (j, (sample, end)) in owed.Zip(outcomes.Cast<RunSegmentOutcome>()))
        {
            double kept = (double)Done(j) / Lengths[j];
            Means[j] =
            [
                .. sample.Outputs.Select(
                    (added, i) => kept == 0 ? added.Mean : added.Mean + (kept * (Means[j][i] - added.Mean))
                ),
            ];
            Bookmarks[j] = end;
        }

        Check();
    }

    private long Done(int replication) => Bookmarks.Length == 0 ? 0 : Math.Max(0, Bookmarks[replication].Year);

    private void Check()
    {
        int count = Lengths.Length;
        long years = Lengths[0];
        Moments[] outputs = [.. Means[0].Select((_, i) => Moments.Of([.. Means.Select(means => means[i])]))];
        var means = outputs[Precision.Output];
        double quantile = Distributions.StudentQuantile((1 - Precision.Confidence) / 2, count - 1),
            tolerance = Precision.Around(means.Mean);
        if (Lengths[^1] > years)
        {
            double halfWidth = quantile * Math.Sqrt(PilotM * (((count - 1.0) / years) + (1.0 / Lengths[^1]))) / count;
            Finish(outputs, halfWidth, PilotM, halfWidth <= tolerance, doubtful: false);
            return;
        }

        // Eqs. 10e and 11b.
        double m = means.IsConstant ? 0 : years * means.Variance,
            spread = Math.Max(quantile * quantile * m, LastSpread);
        double needed = spread == 0 ? 0 : Math.Ceiling(spread / tolerance / tolerance / count);
        bool doubtful = FirstStageCheck.IsTooShort(means);
        LastSpread = quantile * quantile * m;
        if (CostOfAll is null)
        {
            double? one = m == 0 ? years : LengthOfOne(m, count, years, quantile, tolerance);
            (PilotM, CostOfAll, CostOfOne) = (m, Math.Max(0, needed - years) * count, one - years);
            if (
                Extension == ReplicationExtension.One
                && !doubtful
                && one > years
                && one + ((count - 1) * years) <= Precision.MaxYears
            )
            {
                Lengths[^1] = (long)one.Value;
                return;
            }
        }

        double wanted = Math.Min(
            Math.Max(needed, doubtful && years < Patience * PilotYears ? 2 * years : 0),
            Precision.MaxYears / count
        );
        if (wanted <= years)
        {
            Finish(outputs, Math.Sqrt(spread / years / count), m, years >= needed, doubtful);
            return;
        }

        Extension = ReplicationExtension.All;
        Array.Fill(Lengths, (long)Math.Min(wanted, (double)FastestGrowth * years));
        LaterSteps = (wanted - Lengths[0]) * count * Source.StepsEach / PilotYears;
    }

    private void Finish(Moments[] outputs, double halfWidth, double m, bool reached, bool doubtful)
    {
        // Other alternatives may go on for long, and every checkpoint would hold these.
        (Bookmarks, Means) = ([], []);
        Measurement = new(outputs, halfWidth, Lengths.Sum(), m, reached)
        {
            Extension = Extension,
            CostOfAll = CostOfAll,
            CostOfOne = CostOfOne,
            IsDoubtful = doubtful,
        };
    }
}
