namespace WaterSim.Hydrology.Quantities;

/// <summary>What sort of thing a column measures.</summary>
internal enum QuantityKind
{
    /// <summary>A volume of water in a time.</summary>
    Flow,

    /// <summary>Rain, evaporation or runoff, as the depth of water that it makes.</summary>
    Depth,

    /// <summary>What holds at a moment: a temperature, a price, a stage, a storage.</summary>
    Level,
}
