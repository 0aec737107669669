using System.Text.Json.Serialization;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.RunLength;

/// <summary>
/// What one long run has shown so far: one output as a series, and every output's mean. The series' periods lengthen as
/// the run grows, so that memory does not.
/// </summary>
internal sealed class SingleRunSeries
{
    /// <summary>A run always ends on a multiple of this many periods, so that they can be merged in pairs.</summary>
    public const int PeriodsPerBlock = 32;

    private const int MaxValues = 8192;

    /// <summary>The variance of one year's value, from the pilot.</summary>
    public required double AnnualVariance { get; init; }

    /// <summary>Every output's mean over all the years.</summary>
    public required double[] Means { get; init; }

    public required RunPosition End { get; set; }

    /// <summary>The output's mean over successive periods of <see cref="YearsEach"/> years.</summary>
    public List<double> Values { get; set; } = [];

    public long YearsEach { get; set; } = 1;

    [JsonIgnore]
    public long Years => Values.Count * YearsEach;

    /// <param name="pilot">Year by year, with the output kept.</param>
    public static SingleRunSeries Of(RunSegmentOutcome pilot, int output)
    {
        var series = new SingleRunSeries
        {
            AnnualVariance = pilot.Sample.Outputs[output].Variance,
            Means = new double[pilot.Sample.Outputs.Length],
            End = pilot.End,
        };
        series.Add(pilot);
        return series;
    }

    public void Add(RunSegmentOutcome segment)
    {
        var added = segment.Sample.Kept[0];
        double addedShare = (double)added.Count / (Values.Count + added.Count);
        for (int i = 0; i < Means.Length; i++)
            Means[i] += addedShare * (segment.Sample.Outputs[i].Mean - Means[i]);
        Values.AddRange(added);
        End = segment.End;
    }

    /// <summary>
    /// The length of period that a run of so many years calls for, as far as the values so far pair up.
    /// </summary>
    public long YearsEachFor(double years)
    {
        long yearsEach = YearsEach;
        while (years / yearsEach > MaxValues && Values.Count % (2 * yearsEach / YearsEach) == 0)
            yearsEach *= 2;
        return yearsEach;
    }

    /// <summary>Averages neighbouring values into longer periods.</summary>
    public void MergeInto(long yearsEach)
    {
        int valuesPerPeriod = (int)(yearsEach / YearsEach);
        Values = [.. Values.Chunk(valuesPerPeriod).Select(period => period.Average())];
        YearsEach = yearsEach;
    }
}
