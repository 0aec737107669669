using WaterSim.Network.Allocation;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Basins;

/// <summary>What it costs to build and run a node or link, and when it is there.</summary>
internal sealed record CapitalProject
{
    // Stands in for "unlimited" where a rule may also shut the way.
    private const double Vast = 1e18;

    public Term CapitalCost { get; init; } = Term.Zero;

    /// <summary>For each year in service.</summary>
    public Term RunningCost { get; init; } = Term.Zero;

    /// <summary>The first year in service; null if it is there from the start.</summary>
    public Term? FromYear { get; init; }

    /// <summary>1 in service, 0 before.</summary>
    public Term InService { get; init; } = 1;

    /// <summary>A capacity, which may be unlimited, times a switch that is 0 or 1.</summary>
    public static Term Switch(Term capacity, Term on) =>
        on.Value == 1 ? capacity : on * (capacity.IsInfinite ? Vast : capacity);

    /// <summary>Catches water that goes round a switched, unlimited loop without end.</summary>
    public static Requirement Finite(Term flow, ElementName place) =>
        new(flow, 0, Vast / 2, breach => AllocationFaults.EndlessGain([place], breach.When));
}
