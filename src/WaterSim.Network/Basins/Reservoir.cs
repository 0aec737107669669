using WaterSim.Network.Accounts;
using WaterSim.Network.Allocation;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Basins;

/// <summary>
/// Keeps water from one step to the next. All that it holds is supplied afresh in each step, and storing it again is
/// one of the uses that compete for it.
/// </summary>
/// <param name="Storage">What it holds at the start of a step.</param>
/// <param name="Capacity">0 before it is in service.</param>
internal sealed record Reservoir(ElementName Place, State Storage, Term Capacity) : BasinNode(Place)
{
    public override string Type => "reservoir";

    public required Term Initial { get; init; }

    /// <summary>The share of the storage lost at the start of a step.</summary>
    public Term Evaporation { get; init; } = Term.Zero;

    /// <summary>The volume that leaves its surface in a step.</summary>
    public Term SurfaceEvaporation { get; init; } = Term.Zero;

    /// <summary>The volume that falls on its surface in a step.</summary>
    public Term Rain { get; init; } = Term.Zero;

    /// <summary>Water below this is never released.</summary>
    public Term DeadStorage { get; init; } = Term.Zero;

    public Term Minimum { get; init; } = Term.Zero;

    /// <summary>The cost of each unit below the minimum at the end of a step.</summary>
    public Term MinimumCost { get; init; } = Term.Zero;

    /// <summary>What a unit kept costs at each height, which is the negative of its value.</summary>
    public required VolumeBand[] Zones { get; init; }

    /// <summary>The volume at the top that is meant to be empty.</summary>
    public Term FloodSpace { get; init; } = Term.Zero;

    /// <summary>The cost of each unit in the flood space; null if none may be.</summary>
    public Term? FloodCost { get; init; }

    /// <summary>The water level for a storage, if it has a table.</summary>
    public Func<Term, Term>? LevelAt { get; init; }

    /// <summary>The storage at which the flood space begins.</summary>
    public static Term FloodLine(Term capacity, Term floodSpace) =>
        floodSpace.IsZero ? capacity : Term.Max(capacity - floodSpace, 0);

    public override void AddTo(BasinStep step)
    {
        var (water, evaporated) = ApplyWeather();
        step.Ledger.Evaporation += evaporated;
        step.Ledger.Rain += Rain;

        var dead = DeadStorage.IsZero ? Term.Zero : Term.Min(water, DeadStorage);
        Vertex.Supply += water - dead;

        var floodLine = FloodLine(Capacity, FloodSpace);
        var top = FloodCost is null ? floodLine : Capacity;
        var bands = VolumeBand.Above(VolumeBand.Below(CostsByStorage(floodLine), top), dead);
        var endStorage = dead + step.AddArcs(this, WaterUse.Store, Vertex, to: null, bands);

        // The rounding of a sum must not take it past the top.
        if (bands.Length > 1 || !dead.IsZero)
            endStorage = Term.Min(endStorage, Term.Max(top, dead));
        Storage.Initial = Initial;
        Storage.AfterStep = endStorage;

        var minimumPenalty = MinimumCost * Term.Max(Minimum - endStorage, 0);
        var floodPenalty = (FloodCost ?? 0) * Term.Max(endStorage - floodLine, 0);
        step.Ledger.Cost += minimumPenalty + floodPenalty;
        step.Ledger.Stores.Add(Storage);

        var isFull = Project.InService * RaisableLimit.IsAt(endStorage, top);
        step.Limits.Add(new RaisableLimit(Place, "capacity", Vertex, To: null, isFull, Zones[^1].Cost));
        AddOutputs(step, endStorage, evaporated);
    }

    /// <summary>The water that there is after rain and evaporation, and how much has evaporated.</summary>
    private (Term Water, Term Evaporated) ApplyWeather()
    {
        var afterRain = ((1 - Evaporation) * Storage) + Rain;
        var evaporatedShare = Evaporation * Storage;
        if (SurfaceEvaporation.IsZero)
            return (afterRain, evaporatedShare);

        var water = Term.Max(afterRain - SurfaceEvaporation, 0);
        return (water, evaporatedShare + (afterRain - water));
    }

    private VolumeBand[] CostsByStorage(Term floodLine) =>
        VolumeBand.Overlay(
            Zones,
            VolumeBand.Split(Minimum, below: -MinimumCost, above: 0),
            VolumeBand.Split(floodLine, below: 0, above: FloodCost ?? 0)
        );

    private void AddOutputs(BasinStep step, Term endStorage, Term evaporated)
    {
        string? unit = step.Basin.Unit;
        step.Outputs.AddReported($"{Name}.storage", unit, () => step.Clock.PerStep(endStorage));
        step.Outputs.AddPathwise($"{Name}.lowest_storage", unit, () => RiskMeasures.Lowest(endStorage));
        step.Outputs.AddVolume(this, "evaporation", evaporated);
        step.AddColumn(this, "storage", endStorage);
        if (LevelAt is null)
            return;

        var level = LevelAt(endStorage);
        step.Outputs.AddOptional($"{Name}.level", "m", () => step.Clock.PerStep(level));
        step.AddColumn(this, "level", level);
    }
}
