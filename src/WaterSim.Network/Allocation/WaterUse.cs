namespace WaterSim.Network.Allocation;

/// <summary>What an arc's water is for. Between allocations of equal cost, this decides.</summary>
internal enum WaterUse
{
    /// <summary>Along a link.</summary>
    Carry,

    /// <summary>To a demand.</summary>
    Serve,

    /// <summary>Into a reservoir.</summary>
    Store,

    /// <summary>Out of the step: to an outlet, into transit, or lost.</summary>
    Spill,

    /// <summary>From a source.</summary>
    Draw,
}
