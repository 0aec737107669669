using WaterSim.Network.Allocation;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Basins;

/// <summary>A share of a demand's deliveries that comes back to the network some steps later.</summary>
internal sealed record ReturnFlow(BasinNode To, Term Share, int TravelTime);

/// <param name="Wanted">The step's demand, growth included.</param>
internal sealed record Demand(ElementName Place, Term Wanted) : BasinNode(Place)
{
    public override string Type => "demand";

    public string? Class { get; init; }

    /// <summary>What a unit of deficit costs, by the share of the demand that is lacking.</summary>
    public required IReadOnlyList<VolumeBand> DeficitCosts { get; init; }

    /// <summary>What a unit earns, by the share of the demand that is met.</summary>
    public required IReadOnlyList<VolumeBand> Benefits { get; init; }

    public Term ProgrammedShare { get; init; } = Term.Zero;

    public int? Priority { get; init; }

    /// <summary>The share of the demand that hedging and restrictions allow to be met.</summary>
    public Term Allowed { get; init; } = 1;

    /// <summary>Equal demands take turns at this many slices, so that they share a shortage.</summary>
    public int Slices { get; init; } = 1;

    public ReturnFlow? Return { get; init; }

    public override void AddTo(BasinStep step)
    {
        // The only canal to a demand can carry its own loss exactly: the demand draws that much more.
        var efficiency = step.OnlyFeed(this) is { TravelTime: 0 } feed ? 1 - feed.Loss : 1;
        VolumeBand[] penalties =
        [
            .. DeficitCosts
                .Reverse()
                .Select(band => new VolumeBand(1 - Term.Min(band.To, 1), 1 - band.From, -band.Cost)),
        ];
        VolumeBand[] gains = [.. Benefits.Select(band => band with { Cost = -band.Cost })];
        VolumeBand[] slices =
        [
            .. Enumerable
                .Range(0, Slices)
                .Select(i => new VolumeBand(
                    (double)i / Slices,
                    (i + 1.0) / Slices,
                    0,
                    Priority,
                    Slices > 1 ? i * FlowProblem.MaxSlices / Slices : 0
                )),
        ];

        Term taken = Term.Zero,
            unmet = Term.Zero;
        foreach (var band in VolumeBand.Below(VolumeBand.Overlay(penalties, gains, slices), Allowed))
        {
            var size = band.Size / efficiency * Wanted;
            var flow = BasinStep.FlowOf(
                step.Add(
                    new Arc(Place, WaterUse.Serve, Vertex, null, size, band.Cost * efficiency)
                    {
                        Priority = band.Priority,
                        Slice = band.Slice,
                    }
                )
            );
            taken += flow;
            unmet += size - flow;
        }

        var delivered = taken * efficiency;
        var deficit = (unmet * efficiency) + ((1 - Allowed) * Wanted);
        var ledger = step.Ledger;
        var (cost, benefit) = (Worth(DeficitCosts, deficit), Worth(Benefits, delivered));
        ledger.Cost += cost;
        ledger.Benefit += benefit;
        ledger.Delivered += delivered;
        ledger.UnprogrammedDeficit += ProgrammedShare.IsZero
            ? deficit
            : Term.Max(deficit - (ProgrammedShare * Wanted), 0);
        ledger.Serve(this, deficit);
        ledger.Volume(this, "delivered", delivered);
        ledger.Money(this, "cost", cost);
        ledger.Money(this, "benefit", benefit);
        step.Show(this, "deficit", deficit);
        step.Show(this, "delivered", delivered);
        if (Return is { } back)
        {
            var returned = back.Share * delivered;
            back.To.Vertex.Supply += step.Delay(returned, back.TravelTime, 0);
            ledger.Returned += returned;
        }
    }

    private Term Worth(IReadOnlyList<VolumeBand> curve, Term volume) =>
        Term.Sum(
            curve.Select(band =>
                band.Cost
                * band switch
                {
                    { From.IsZero: true, To.IsInfinite: true } => volume,
                    { From.IsZero: true } => Term.Min(volume, band.To * Wanted),
                    { To.IsInfinite: true } => Term.Max(volume - (band.From * Wanted), 0),
                    _ => Term.Clamp(volume - (band.From * Wanted), 0, band.Size * Wanted),
                }
            )
        );
}
