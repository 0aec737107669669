namespace WaterSim.Hydrology.Models;

/// <summary>The orders of a seasonal ARIMA model: (P, D, Q) in steps, and the same in years.</summary>
internal sealed record ArmaOrder(int P, int Q, int D = 0, int SeasonalP = 0, int SeasonalQ = 0, int SeasonalD = 0)
{
    public const int MaxLags = 24,
        MaxSeasonalLags = 2,
        MaxDifferences = 2;

    public int Coefficients => P + Q + SeasonalP + SeasonalQ;

    public bool IsSeasonal => SeasonalP + SeasonalQ + SeasonalD > 0;

    public bool IsIntegrated => D + SeasonalD > 0;

    public override string ToString() =>
        IsSeasonal ? $"seasonal ARIMA({P},{D},{Q})({SeasonalP},{SeasonalD},{SeasonalQ})"
        : D > 0 ? $"ARIMA({P},{D},{Q})"
        : $"ARMA({P},{Q})";
}
