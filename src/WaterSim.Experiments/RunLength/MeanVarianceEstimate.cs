using WaterSim.Core.Numerics;
using WaterSim.Experiments.Inference;

namespace WaterSim.Experiments.RunLength;

/// <summary>
/// What one long series says of the variance of its mean, m / N (Fishman, "Estimating reliability in simulation
/// experiments"). Wider windows of lags give estimates of m with less bias and more noise, so it takes a window just
/// past the one from which they agree.
/// </summary>
/// <param name="M">The estimate of m.</param>
/// <param name="Window">The lags P that it comes from.</param>
/// <param name="DegreesOfFreedom">Those of a variance as noisy as that estimate (Eq. 16c).</param>
/// <param name="Converged">
/// False if the series is too short for its persistence. <paramref name="M"/> is then probably too small.
/// </param>
/// <param name="Hurst">Set if the series looks to have long memory, under which m has no limit.</param>
/// <param name="Windows">
/// The estimate at each window, each twice as wide as the one before. The last three are Fishman's S/16, S/8 and S/4.
/// </param>
internal sealed record MeanVarianceEstimate(
    double M,
    int Window,
    double DegreesOfFreedom,
    bool Converged,
    double? Hurst,
    WindowEstimate[] Windows
)
{
    public const int MinLength = 16;

    // Where the estimates first agree, the bias is still a few standard errors. It halves with each doubling.
    private const int FurtherDoublings = 2;

    // So many, because there are many windows, and one false alarm would push the estimate to the noisiest.
    private const double StandardErrorsToDisagree = 3;

    /// <summary>
    /// Widens intervals for the part of m that lies beyond the window. That part halves as the window doubles,
    /// so it is about as large as the last doubling's gain.
    /// </summary>
    public double BiasFactor { get; init; } = 1;

    /// <param name="series">At least <see cref="MinLength"/> values.</param>
    public static MeanVarianceEstimate Of(AutocorrelatedSeries series)
    {
        var windows = EstimateAtEachWindow(series);
        int place = Math.Min(windows.Length - 1, FirstToAgreeWithAllWider(windows, series.Length) + FurtherDoublings);
        double? hurst = LongMemory.Detect(series);
        bool converged = windows[place].Window <= series.Length / 16 && hurst is null;

        // Estimates that have not levelled off are probably all too small.
        var chosen = converged ? windows[place] : windows[place..].OrderByDescending(estimate => estimate.M).First();

        // Eq. 16c gives a relative variance of 4P / 3S, and that of a sample variance is 2 / df.
        double df = Math.Floor(1.5 * series.Length / chosen.Window);
        return new MeanVarianceEstimate(chosen.M, chosen.Window, df, converged, hurst, windows)
        {
            BiasFactor = converged && chosen.M > 0 ? Math.Max(1, 2 - (windows[place - 1].M / chosen.M)) : 1,
        };
    }

    /// <summary>
    /// Q² m of Eq. 8a: the squared half-width of the mean of N values, times N. Q is Student's quantile, because the
    /// estimate of m is noisy.
    /// </summary>
    public double ErrorScale(double confidence)
    {
        double quantile = Distributions.TwoSidedQuantile(confidence, DegreesOfFreedom);
        return quantile * quantile * M * BiasFactor;
    }

    /// <summary>Eq. 18f.</summary>
    public double RequiredLength(double halfWidth, double confidence) =>
        Math.Ceiling(ErrorScale(confidence) / halfWidth / halfWidth);

    public double HalfWidth(double length, double confidence) => Math.Sqrt(ErrorScale(confidence) / length);

    /// <summary>The same with lengths in years, where each value was the mean of several.</summary>
    public MeanVarianceEstimate InYears(long yearsEach) =>
        this with
        {
            M = M * yearsEach,
            Window = (int)(Window * yearsEach),
            Windows = [.. Windows.Select(estimate => estimate.InYears(yearsEach))],
        };

    private static WindowEstimate[] EstimateAtEachWindow(AutocorrelatedSeries series)
    {
        List<WindowEstimate> estimates = [];
        for (int window = series.Length / 4; window >= 1; window /= 2)
            estimates.Insert(0, new WindowEstimate(window, series.LongRunVariance(window)));
        return [.. estimates];
    }

    private static int FirstToAgreeWithAllWider(WindowEstimate[] windows, int length)
    {
        return Enumerable.Range(0, windows.Length).First(AgreesWithAllWider);

        bool AgreesWithAllWider(int i) => windows.Skip(i + 1).All(wider => Agree(windows[i], wider, length));
    }

    private static bool Agree(WindowEstimate narrow, WindowEstimate wide, int length)
    {
        if (narrow.M == wide.M)
            return true;

        // Eqs. 16c and 18a.
        double relativeError = Math.Sqrt(4.0 * wide.Window / (3.0 * length));
        return Math.Abs(PortableMath.Log(wide.M / narrow.M)) <= StandardErrorsToDisagree * relativeError;
    }
}

/// <summary>The estimate of m from one window of lags.</summary>
internal sealed record WindowEstimate(int Window, double M)
{
    public WindowEstimate InYears(long yearsEach) => new((int)(Window * yearsEach), M * yearsEach);
}
