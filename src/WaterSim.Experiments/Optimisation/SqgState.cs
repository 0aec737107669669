using System.Text.Json.Serialization;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.Optimisation;

/// <summary>
/// Where one search stands. Points are in the unit box, and values are signed so that more is better.
/// </summary>
internal sealed record SqgState
{
    public required ulong Key { get; init; }

    public required double[] Start { get; init; }

    public long Round { get; set; }

    /// <summary>x.</summary>
    public required double[] Point { get; init; }

    /// <summary>u, by thread and then goal.</summary>
    public required double[][] Smoothed { get; init; }

    /// <summary>x̃, and after it F̃ for each goal.</summary>
    public required double[] Average { get; init; }

    /// <summary>The sum of <see cref="Average"/> over the final window so far.</summary>
    public required double[] WindowSum { get; init; }

    /// <summary>The sum of each goal's estimates in this epoch.</summary>
    public required double[] EpochSum { get; init; }

    public required VariableHistory[] Axes { get; init; }

    /// <summary>Each thread's saved run; null before the first round, and where steps are replications.</summary>
    public required byte[]?[] Runs { get; init; }

    public RiskTarget? Target { get; set; }

    public List<MovingAverages> History { get; init; } = [];

    /// <summary>What ended the search early.</summary>
    public ModelFault? Fault { get; set; }

    /// <summary>The variables that moved through the final window further than chance explains.</summary>
    [JsonIgnore]
    public int[] Drifting => [.. Enumerable.Range(0, Axes.Length).Where(k => Axes[k].IsDrifting)];

    public static SqgState Begin(SqgSettings settings, double[] start, ulong key) =>
        new()
        {
            Key = key,
            Start = start,
            Point = [.. start],
            Smoothed = [.. Enumerable.Range(0, settings.Threads).Select(_ => new double[settings.Goals.Length])],
            Average = [.. start, .. new double[settings.Goals.Length]],
            WindowSum = new double[start.Length + settings.Goals.Length],
            EpochSum = new double[settings.Goals.Length],
            Axes = [.. start.Select(origin => new VariableHistory { Origin = origin, Heading = 1 })],
            Runs = new byte[settings.Threads][],
        };

    /// <summary>
    /// Step 2h: the final window's average, or the moving average of a search that has not reached it.
    /// </summary>
    public double[] End(SqgSettings settings)
    {
        long summed = Round - (settings.Rounds - settings.WindowRounds);
        var average = summed > 0 ? WindowSum[..Point.Length].Select(sum => sum / summed) : Average[..Point.Length];

        // A moving average only approaches a bound; rounding puts it there.
        return [.. average.Select(unit => Math.Round(unit, 12))];
    }

    public SqgState Copy() =>
        this with
        {
            Point = [.. Point],
            Smoothed = [.. Smoothed.Select(estimates => estimates.ToArray())],
            Average = [.. Average],
            WindowSum = [.. WindowSum],
            EpochSum = [.. EpochSum],
            Axes = [.. Axes],
            Runs = [.. Runs],
            History = [.. History],
        };
}

/// <summary>The moving averages at one step.</summary>
internal sealed record MovingAverages(long Step, double[] Point, double[] Values);
