using WaterSim.Core.Input;
using WaterSim.Studies.Results;

namespace WaterSim.Studies.Reporting;

/// <summary>Writes a result's numbers for people.</summary>
internal static class EstimateText
{
    /// <summary>"343.2 ± 5.1": the half-width to two digits, and the mean to the same place.</summary>
    public static string Text(Estimate estimate)
    {
        if (estimate.HalfWidth is not { } half || !(half > 1e-9 * Math.Abs(estimate.Mean)))
            return Figures.Number(estimate.Mean);
        int decimals = Math.Max(0, 1 - (int)Math.Floor(Math.Log10(half)));
        return decimals > 8 || Math.Abs(estimate.Mean) >= 1e15
            ? $"{Figures.Number(estimate.Mean)} ± {Figures.Number(half)}"
            : $"{estimate.Mean.ToString($"N{decimals}")} ± {half.ToString($"N{decimals}")}";
    }

    /// <summary>An output's name with its unit, for an axis or a column.</summary>
    public static string Title(StudyResult result, string output) =>
        result.Model.Units.GetValueOrDefault(output) is { } unit ? $"{output} ({unit})" : output;
}
