using System.Text.Json.Serialization;
using WaterSim.Core.Statistics;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.RunLength;

/// <summary>Independent runs of one point, each of which can be carried on from where it stands.</summary>
/// <param name="Sampling">Of that one point.</param>
/// <param name="Means">By run, then output: the mean of all its years so far (Fishman's Eq. 10a).</param>
internal sealed record ReplicatedRuns(SamplingDesign Sampling, RunPosition[] Positions, double[][] Means)
{
    [JsonIgnore]
    public int Count => Positions.Length;

    /// <summary>Of all runs together.</summary>
    [JsonIgnore]
    public long TotalYears => Enumerable.Range(0, Count).Sum(YearsOf);

    public static ReplicatedRuns AtStart(SamplingDesign sampling, int count) =>
        new(sampling, [.. Enumerable.Repeat(RunPosition.Start, count)], [.. Enumerable.Repeat<double[]>([], count)]);

    public long YearsOf(int run) => Math.Max(0, Positions[run].Year);

    /// <summary>The work that brings one run to a length.</summary>
    public RunSegment Extend(int run, long years) =>
        new(Sampling.LongRun(0, run), Positions[run], years - YearsOf(run), Periods: 1);

    public Work[] ExtendAll(long years) => [.. Enumerable.Range(0, Count).Select(run => Extend(run, years))];

    /// <summary>Takes the outcome of <see cref="Extend"/>.</summary>
    public void Accept(int run, Outcome outcome)
    {
        var (sample, end) = (RunSegmentOutcome)outcome;
        double[] means = [.. sample.Outputs.Select(output => output.Mean)];
        if (YearsOf(run) > 0)
        {
            double earlierShare = (double)YearsOf(run) / end.Year;
            for (int i = 0; i < means.Length; i++)
                means[i] += earlierShare * (Means[run][i] - means[i]);
        }

        Means[run] = means;
        Positions[run] = end;
    }

    /// <summary>Takes the outcomes of <see cref="ExtendAll"/>.</summary>
    public void AcceptAll(IReadOnlyList<Outcome> outcomes)
    {
        for (int run = 0; run < Count; run++)
            Accept(run, outcomes[run]);
    }

    /// <summary>By output, the moments of the runs' means (Eqs. 10b and 10d).</summary>
    public Moments[] Outputs() => [.. Means[0].Select((_, output) => MomentsOf(output))];

    public Moments MomentsOf(int output) => Moments.Of([.. Means.Select(means => means[output])]);
}
