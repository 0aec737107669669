using WaterSim.Network.Accounts;
using WaterSim.Network.Allocation;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Basins;

/// <summary>A user of water, who takes up to a volume in each step and suffers a deficit for the rest.</summary>
/// <param name="Wanted">The step's demand, growth included.</param>
internal sealed record Demand(ElementName Place, Term Wanted) : BasinNode(Place)
{
    public override string Type => "demand";

    public string? Class { get; init; }

    /// <summary>What a unit of deficit costs, by the share of the demand that is lacking.</summary>
    public required IReadOnlyList<VolumeBand> DeficitCosts { get; init; }

    /// <summary>What a unit earns, by the share of the demand that is met. Each band's cost is its benefit.</summary>
    public required IReadOnlyList<VolumeBand> Benefits { get; init; }

    /// <summary>The share of the demand that may be lacking without counting as unprogrammed.</summary>
    public Term ProgrammedShare { get; init; } = Term.Zero;

    public int? Priority { get; init; }

    /// <summary>The share of the demand that hedging and restrictions allow to be met.</summary>
    public Term AllowedShare { get; init; } = 1;

    /// <summary>Equal demands take turns at this many slices, so that they share a shortage.</summary>
    public int Slices { get; init; } = 1;

    public ReturnFlow? Return { get; init; }

    public override void AddTo(BasinStep step)
    {
        var (delivered, deficit) = AddArcs(step);
        Account(step, delivered, deficit);
        if (Return is null)
            return;

        var returned = Return.Share * delivered;
        Return.To.Vertex.Supply += step.Delay(returned, Return.TravelTime, initial: 0);
        step.Ledger.Returned += returned;
    }

    private (Term Delivered, Term Deficit) AddArcs(BasinStep step)
    {
        // The only canal to a demand can carry its own loss exactly: the demand draws that much more.
        var efficiency = step.OnlyLinkInto(this) is { TravelTime: 0 } canal ? 1 - canal.Loss : 1;

        var taken = Term.Zero;
        var unmet = Term.Zero;
        foreach (var band in CostsByShareMet())
        {
            var size = band.Size / efficiency * Wanted;
            var arc = new Arc(Place, WaterUse.Serve, Vertex, To: null, size, band.Cost * efficiency)
            {
                Priority = band.Priority,
                Slice = band.Slice,
            };
            var flow = step.AddArc(arc);
            taken += flow;
            unmet += size - flow;
        }

        var withheld = (1 - AllowedShare) * Wanted;
        return (taken * efficiency, (unmet * efficiency) + withheld);
    }

    /// <summary>
    /// What a unit delivered costs the solver: minus the deficit cost that it saves, and its benefit.
    /// </summary>
    private VolumeBand[] CostsByShareMet()
    {
        // The first water delivered ends the deepest deficit.
        var savings = DeficitCosts
            .Reverse()
            .Select(band => new VolumeBand(1 - Term.Min(band.To, 1), 1 - band.From, -band.Cost));
        var earnings = Benefits.Select(band => band with { Cost = -band.Cost });
        var slices = Enumerable.Range(0, Slices).Select(Slice);
        return VolumeBand.Below(VolumeBand.Overlay([.. savings], [.. earnings], [.. slices]), AllowedShare);
    }

    private VolumeBand Slice(int index)
    {
        double from = (double)index / Slices;
        double to = (index + 1.0) / Slices;
        return new VolumeBand(from, to, Cost: 0, Priority, Slice: index * FlowProblem.MaxSlices / Slices);
    }

    private void Account(BasinStep step, Term delivered, Term deficit)
    {
        var cost = TotalAlong(DeficitCosts, deficit);
        var benefit = TotalAlong(Benefits, delivered);
        var unprogrammed = ProgrammedShare.IsZero ? deficit : Term.Max(deficit - (ProgrammedShare * Wanted), 0);
        var service = DemandService.Of(Wanted, deficit);

        step.Ledger.Cost += cost;
        step.Ledger.Benefit += benefit;
        step.Ledger.Delivered += delivered;
        step.Ledger.UnprogrammedDeficit += unprogrammed;
        step.Ledger.Demands.Add((Class, service));

        step.Outputs.AddDeficit($"{Name}.", service);
        step.Outputs.AddRisks($"{Name}.", service);
        step.Outputs.AddVolume(this, "delivered", delivered);
        step.Outputs.AddMoney(this, "cost", cost);
        step.Outputs.AddMoney(this, "benefit", benefit);
        step.AddColumn(this, "deficit", deficit);
        step.AddColumn(this, "delivered", delivered);
    }

    /// <summary>The money for a volume, by bands that are shares of the demand.</summary>
    private Term TotalAlong(IReadOnlyList<VolumeBand> curve, Term volume) =>
        Term.Sum(curve.Select(band => band.Cost * VolumeWithin(band, volume)));

    private Term VolumeWithin(VolumeBand band, Term volume)
    {
        if (band.From.IsZero)
            return band.To.IsInfinite ? volume : Term.Min(volume, band.To * Wanted);

        var aboveStart = Term.Max(volume - (band.From * Wanted), 0);
        return band.To.IsInfinite ? aboveStart : Term.Min(aboveStart, band.Size * Wanted);
    }
}

/// <summary>A share of a demand's deliveries that comes back to the network some steps later.</summary>
internal sealed record ReturnFlow(BasinNode To, Term Share, int TravelTime);
