namespace WaterSim.Hydrology.Models;

/// <summary>The orders of a seasonal ARIMA model: P, D and Q in steps, and the same in years.</summary>
internal sealed record ArmaOrder(int P, int Q, int D = 0, int SeasonalP = 0, int SeasonalQ = 0, int SeasonalD = 0)
{
    public const int MaxLags = 24;
    public const int MaxSeasonalLags = 2;
    public const int MaxDifferences = 2;

    public int CoefficientCount => P + Q + SeasonalP + SeasonalQ;

    public bool IsSeasonal => SeasonalP + SeasonalQ + SeasonalD > 0;

    public bool IsIntegrated => D + SeasonalD > 0;

    public override string ToString()
    {
        if (IsSeasonal)
            return $"seasonal ARIMA({P},{D},{Q})({SeasonalP},{SeasonalD},{SeasonalQ})";
        return D > 0 ? $"ARIMA({P},{D},{Q})" : $"ARMA({P},{Q})";
    }
}
