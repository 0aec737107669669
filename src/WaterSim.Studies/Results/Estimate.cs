using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;
using WaterSim.Core.Statistics;

namespace WaterSim.Studies.Results;

/// <summary>The mean of an output over its replications.</summary>
/// <param name="HalfWidth">Of the 95% confidence interval; null with one replication.</param>
internal sealed record Estimate(double Mean, double? HalfWidth)
{
    private const int MaxFreedomSolved = 500;

    private static readonly ConcurrentDictionary<long, double> Quantiles = [];

    public static Estimate Of(Moments moments)
    {
        if (moments.Count < 2)
            return new Estimate(moments.Mean, null);

        double standardError = Math.Sqrt(moments.Variance / moments.Count);
        return new Estimate(moments.Mean, StudentQuantile(moments.Count - 1) * standardError);
    }

    /// <summary>The 97.5% point of Student's t.</summary>
    private static double StudentQuantile(long freedom)
    {
        // Rounded, because the library's last bits depend on the machine's exp and log.
        if (freedom <= MaxFreedomSolved)
            return Quantiles.GetOrAdd(freedom, n => Math.Round(StudentT.InvCDF(0, 1, n, 0.975), 7));

        // Abramowitz and Stegun, Handbook of Mathematical Functions, 26.7.5; good to 1e-10 from here on.
        double r = 1.0 / freedom;
        return 1.959963984540054 + (r * (2.372271230298562 + (r * (2.822498615739611 + (r * 2.555849679507722)))));
    }
}
