namespace WaterSim.Hydrology.Adequacy;

/// <summary>The statistics by which synthetic flows are compared with a record.</summary>
internal enum StatisticKind
{
    Mean,
    Sd,
    Skew,
    LagOne,
    DryShare,
    LagTwo,
    Driest,
    RescaledRange,
    HurstK,
    LongestDrought,
    Storage,
    Trend,
    ChangePoint,
    CrossCorrelation,
}
