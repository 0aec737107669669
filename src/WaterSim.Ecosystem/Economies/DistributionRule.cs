namespace WaterSim.Ecosystem.Economies;

/// <summary>How the authority shares out water among the producers.</summary>
internal enum DistributionRule
{
    /// <summary>Each producer has its fixed share, used or not.</summary>
    Shares,

    /// <summary>In proportion to the water that each producer's capacity could use.</summary>
    Capacity,

    /// <summary>Each producer in turn gets all that it could use or store.</summary>
    Priority,

    /// <summary>Water is sold at the price at which the producers want no more than there is.</summary>
    Price,
}
