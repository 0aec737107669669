namespace WaterSim.Network.Allocation;

/// <summary>What an arc's water is for. Between allocations of equal cost, this decides.</summary>
internal enum WaterUse
{
    Carry,
    Serve,
    Store,
    Spill,
    Draw,
}
