using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.Optimisation;

/// <summary>
/// Where one search stands, with Gaivoronski's symbols. Points are in the unit box. A score is a goal's output, signed
/// so that more is better.
/// </summary>
internal sealed record SqgState
{
    /// <summary>The key of the search's random numbers.</summary>
    public required ulong Key { get; init; }

    public required double[] Start { get; init; }

    /// <summary>The rounds completed.</summary>
    public long Round { get; set; }

    /// <summary>x.</summary>
    public required double[] Point { get; init; }

    /// <summary>u: the smoothed scores, by thread and then goal.</summary>
    public required double[][] Estimates { get; init; }

    /// <summary>x̃: the moving average of the point.</summary>
    public required double[] AveragePoint { get; init; }

    /// <summary>F̃: the moving average of each goal's score.</summary>
    public required double[] AverageScores { get; init; }

    /// <summary>The sum of <see cref="AveragePoint"/> over the final window so far.</summary>
    public required double[] WindowSum { get; init; }

    /// <summary>The sum of each goal's scores over this epoch's rounds.</summary>
    public required double[] EpochScoreSums { get; init; }

    public required VariableHistory[] Variables { get; init; }

    /// <summary>Each thread's saved run; null before the first round, and where steps are replications.</summary>
    public required byte[]?[] SavedRuns { get; init; }

    /// <summary>Set for a search that holds a risk at one level.</summary>
    public RiskTarget? Target { get; set; }

    /// <summary>The moving averages along the way, for the report.</summary>
    public List<MovingAverages> Path { get; init; } = [];

    /// <summary>What ended the search early.</summary>
    public ModelFault? Fault { get; set; }

    public static SqgState Begin(SqgSettings settings, double[] start, ulong key)
    {
        int goals = settings.Goals.Length;
        return new SqgState
        {
            Key = key,
            Start = start,
            Point = [.. start],
            Estimates = [.. Enumerable.Range(0, settings.Threads).Select(_ => new double[goals])],
            AveragePoint = [.. start],
            AverageScores = new double[goals],
            WindowSum = new double[start.Length],
            EpochScoreSums = new double[goals],
            Variables = [.. start.Select(value => new VariableHistory { EpochStart = value, WalkDirection = 1 })],
            SavedRuns = new byte[settings.Threads][],
        };
    }

    /// <summary>
    /// Step 2h: the final window's average, or the moving average of a search that has not reached it.
    /// </summary>
    public double[] End(SqgSettings settings)
    {
        long roundsInWindow = Round - settings.WindowStart;
        var average = roundsInWindow > 0 ? WindowSum.Select(sum => sum / roundsInWindow) : AveragePoint;

        // A moving average only approaches a bound; rounding puts it there.
        return [.. average.Select(value => Math.Round(value, 12))];
    }

    /// <summary>The variables that moved through the final window further than chance explains.</summary>
    public int[] DriftingVariables() => [.. Enumerable.Range(0, Variables.Length).Where(k => Variables[k].IsDrifting)];

    /// <summary>A state that can be moved on without changing this one.</summary>
    public SqgState Copy() =>
        this with
        {
            Point = [.. Point],
            Estimates = [.. Estimates.Select(estimates => estimates.ToArray())],
            AveragePoint = [.. AveragePoint],
            AverageScores = [.. AverageScores],
            WindowSum = [.. WindowSum],
            EpochScoreSums = [.. EpochScoreSums],
            Variables = [.. Variables],
            SavedRuns = [.. SavedRuns],
            Path = [.. Path],
        };
}

/// <summary>The moving averages of a search's point and scores at one step.</summary>
internal sealed record MovingAverages(long Step, double[] Point, double[] Scores);
