using WaterSim.Network.Allocation;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Basins;

/// <param name="Storage">What it holds at the start of a step.</param>
/// <param name="Capacity">0 before it is in service.</param>
internal sealed record Reservoir(ElementName Place, State Storage, Term Capacity) : BasinNode(Place)
{
    public override string Type => "reservoir";

    public required Term Initial { get; init; }

    /// <summary>The share of the storage lost at the start of a step.</summary>
    public Term Evaporation { get; init; } = Term.Zero;

    /// <summary>The volumes that leave and reach its surface in a step.</summary>
    public Term SurfaceEvaporation { get; init; } = Term.Zero;

    public Term Rain { get; init; } = Term.Zero;

    /// <summary>Water below this is never released.</summary>
    public Term DeadStorage { get; init; } = Term.Zero;

    public Term Minimum { get; init; } = Term.Zero;

    public Term MinimumCost { get; init; } = Term.Zero;

    /// <summary>What a unit kept costs at each height, which is the negative of its value.</summary>
    public required IReadOnlyList<VolumeBand> Zones { get; init; }

    public Term FloodSpace { get; init; } = Term.Zero;

    /// <summary>The cost of each unit in the flood space; null if none may be.</summary>
    public Term? FloodCost { get; init; }

    /// <summary>The water level for a storage, if it has a table.</summary>
    public Func<Term, Term>? Level { get; init; }

    public override void AddTo(BasinStep step)
    {
        var wetted = ((1 - Evaporation) * Storage) + Rain;
        var water = SurfaceEvaporation.IsZero ? wetted : Term.Max(wetted - SurfaceEvaporation, 0);
        var held = DeadStorage.IsZero ? Term.Zero : Term.Min(water, DeadStorage);
        Vertex.Supply += water - held;

        var floodLine = FloodSpace.IsZero ? Capacity : Term.Max(Capacity - FloodSpace, 0);
        var top = FloodCost is null ? floodLine : Capacity;
        var bands = VolumeBand.Below(
            VolumeBand.Overlay(
                Zones,
                VolumeBand.Split(Minimum, -MinimumCost, 0),
                VolumeBand.Split(floodLine, 0, FloodCost ?? 0)
            ),
            top
        );
        Arc[] arcs =
        [
            .. bands
                .Select(band => held.IsZero ? band : band with { From = Term.Max(band.From, held) })
                .Select(band =>
                    step.Add(
                        new Arc(Place, WaterUse.Store, Vertex, null, band.Size, band.Cost) { Priority = band.Priority }
                    )
                ),
        ];
        var end = held + BasinStep.FlowOf(arcs);
        if (arcs.Length > 1 || !held.IsZero)
            end = Term.Min(end, Term.Max(top, held));
        (Storage.Initial, Storage.AfterStep) = (Initial, end);

        var ledger = step.Ledger;
        var evaporated = (Evaporation * Storage) + (wetted == water ? 0 : wetted - water);
        ledger.Cost += (MinimumCost * Term.Max(Minimum - end, 0)) + ((FloodCost ?? 0) * Term.Max(end - floodLine, 0));
        ledger.Evaporation += evaporated;
        ledger.Rain += Rain;
        ledger.Hold(Storage);
        ledger.Level(this, "storage", end, step.Basin.Unit, isAlwaysReported: true);
        ledger.Lowest(this, "lowest_storage", end);
        ledger.Volume(this, "evaporation", evaporated);
        step.Show(this, "storage", end);
        step.Limits.Add(
            new Limit(Place, "capacity", Vertex, null, Project.InService * Limit.IsAt(end, top), Zones[^1].Cost)
        );
        if (Level is not null)
        {
            ledger.Level(this, "level", Level(end), "m");
            step.Show(this, "level", Level(end));
        }
    }
}
