namespace WaterSim.Hydrology.Records;

/// <summary>How the gaps of a record are filled.</summary>
internal enum FillMethod
{
    /// <summary>A straight line between the values on either side.</summary>
    Linear,

    SeasonalMean,

    /// <summary>For gauges that report nothing when the river is dry.</summary>
    Zero,
}
