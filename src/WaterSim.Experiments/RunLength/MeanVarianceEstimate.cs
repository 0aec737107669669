using WaterSim.Core.Numerics;
using WaterSim.Experiments.Inference;

namespace WaterSim.Experiments.RunLength;

/// <summary>
/// What one long series says of the variance of its mean, m / N (Fishman, "Estimating reliability in simulation
/// experiments").
/// </summary>
/// <param name="M">The estimate of m.</param>
/// <param name="Window">The lags P that it comes from.</param>
/// <param name="Freedom">The degrees of freedom of a variance as noisy as that estimate (Eq. 16c).</param>
/// <param name="Converged">
/// False if the series is too short for its persistence. <paramref name="M"/> is then probably too small.
/// </param>
/// <param name="Hurst">Set if the series looks to have long memory, under which m has no limit.</param>
/// <param name="Ladder">
/// The estimate at each window, narrowest first. The last three are Fishman's S/16, S/8 and S/4.
/// </param>
internal sealed record MeanVarianceEstimate(
    double M,
    int Window,
    double Freedom,
    bool Converged,
    double? Hurst,
    WindowEstimate[] Ladder
)
{
    public const int Shortest = 16;

    /// <summary>
    /// Widens intervals for the part of m that lies beyond the window. That part halves as the window doubles,
    /// so it is about as large as the last doubling's gain.
    /// </summary>
    public double Allowance { get; init; } = 1;

    /// <param name="series">At least <see cref="Shortest"/> values.</param>
    public static MeanVarianceEstimate Of(AutocorrelatedSeries series)
    {
        int length = series.Length;
        List<WindowEstimate> ladder = [];
        for (int window = length / 4; window >= 1; window /= 2)
            ladder.Insert(0, new(window, series.LongRunVariance(window)));

        // Where the estimates first agree, the bias is still a few standard errors. It halves with each doubling of the
        // window.
        const int FurtherDoublings = 2;
        int narrowest = Enumerable
            .Range(0, ladder.Count)
            .First(i => ladder.Skip(i + 1).All(wider => Agree(ladder[i], wider, length)));
        int rung = Math.Min(ladder.Count - 1, narrowest + FurtherDoublings);
        double? hurst = LongMemory.Detect(series);
        bool converged = ladder[rung].Window <= length / 16 && hurst is null;
        var chosen = converged ? ladder[rung] : ladder.Skip(rung).MaxBy(estimate => estimate.M)!;
        return new(chosen.M, chosen.Window, Math.Floor(1.5 * length / chosen.Window), converged, hurst, [.. ladder])
        {
            Allowance = converged && chosen.M > 0 ? Math.Max(1, 2 - (ladder[rung - 1].M / chosen.M)) : 1,
        };
    }

    /// <summary>Eq. 18f, with Student's quantile because the estimate of m is noisy.</summary>
    public double Required(double precision, double confidence) =>
        Math.Ceiling(Spread(confidence) / precision / precision);

    public double HalfWidth(double length, double confidence) => Math.Sqrt(Spread(confidence) / length);

    /// <summary>The squared half-width of the mean of N values, times N.</summary>
    public double Spread(double confidence)
    {
        double quantile = Distributions.StudentQuantile((1 - confidence) / 2, Freedom);
        return quantile * quantile * M * Allowance;
    }

    // Three standard errors, because a ladder has many rungs and one false alarm would throw the estimate to its noisy
    // end.
    private static bool Agree(WindowEstimate narrow, WindowEstimate wide, int length) =>
        narrow.M == wide.M
        || Math.Abs(PortableMath.Log(wide.M / narrow.M)) <= 3 * Math.Sqrt(4.0 * wide.Window / (3.0 * length));
}

internal sealed record WindowEstimate(int Window, double M);
