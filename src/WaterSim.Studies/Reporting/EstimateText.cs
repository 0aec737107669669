using WaterSim.Core.Input;
using WaterSim.Studies.Results;

namespace WaterSim.Studies.Reporting;

/// <summary>Writes a result's numbers for people.</summary>
internal static class EstimateText
{
    private const double RelativeRounding = 1e-9;

    // Past these, a number is written with an exponent.
    private const int MaxDecimals = 8;
    private const double MaxPlainNumber = 1e15;

    /// <summary>"343.2 ± 5.1": the half-width to two digits, and the mean to the same place.</summary>
    public static string Text(Estimate estimate)
    {
        double mean = estimate.Mean;
        double halfWidth = estimate.HalfWidth ?? 0;
        bool isUncertain = halfWidth > RelativeRounding * Math.Abs(mean);
        if (!isUncertain)
            return Figures.Number(mean);

        int decimals = Math.Max(0, 1 - (int)Math.Floor(Math.Log10(halfWidth)));
        if (decimals > MaxDecimals || Math.Abs(mean) >= MaxPlainNumber)
            return $"{Figures.Number(mean)} ± {Figures.Number(halfWidth)}";

        string format = $"N{decimals}";
        return $"{mean.ToString(format)} ± {halfWidth.ToString(format)}";
    }

    /// <summary>An output's name with its unit, for an axis or a column.</summary>
    public static string Title(StudyResult result, string output) =>
        result.Model.Units.GetValueOrDefault(output) is { } unit ? $"{output} ({unit})" : output;
}
