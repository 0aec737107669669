using WaterSim.Network.Accounts;
using WaterSim.Network.Allocation;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Basins;

/// <summary>A river reach, canal or pipe that carries water one way between two nodes.</summary>
internal sealed record Link(ElementName Place, BasinNode From, BasinNode To) : Element(Place)
{
    // Ahead of every priority that a study can give.
    private const int LossPriority = 0;

    public Term Capacity { get; init; } = Term.Unlimited;

    public Term Cost { get; init; } = Term.Zero;

    public Term MinimumFlow { get; init; } = Term.Zero;

    /// <summary>
    /// The cost of each unit short of the minimum. With neither this nor a priority, the minimum must be met.
    /// </summary>
    public Term? MinimumFlowCost { get; init; }

    public int? MinimumFlowPriority { get; init; }

    /// <summary>The share of what enters that never arrives.</summary>
    public Term Loss { get; init; } = Term.Zero;

    /// <summary>In steps.</summary>
    public int TravelTime { get; init; }

    /// <summary>What had entered in each step before the run began.</summary>
    public Term InitialFlow { get; init; } = Term.Zero;

    /// <summary>What entered in the step before this one.</summary>
    public State LastFlow { get; init; } = new();

    public Pump? Pump { get; init; }

    public Hydropower? Hydropower { get; init; }

    public Licence? Licence { get; init; }

    private Term MinimumInService => MinimumFlow * Project.InService;

    private bool IsMinimumStrict => MinimumFlowCost is null && MinimumFlowPriority is null;

    private Term IdleCost => Pump?.IdleCost ?? 0;

    // Water that arrives in a later step, or in part, leaves this step's problem where it enters the link.
    private bool LeavesProblem => TravelTime > 0 || (To is Outlet && !Loss.IsZero);

    /// <summary>Where its arcs end; null for the ground.</summary>
    private Vertex? Head => LeavesProblem ? null : To.Vertex;

    public override void AddTo(BasinStep step)
    {
        var isOpen = Project.InService * (Pump?.Run(step, Project.InService) ?? 1);
        var capacity = SwitchedCapacity.Of(TightestLimit(), isOpen);
        var forced = IsMinimumStrict ? ForceMinimum(step, capacity) : Term.Zero;

        var bands = CostsByFlow();
        var optional = VolumeBand.Above(VolumeBand.Below(bands, capacity), forced);
        var use = LeavesProblem ? WaterUse.Spill : WaterUse.Carry;
        var flow = forced + step.AddArcs(this, use, From.Vertex, Head, optional);
        LastFlow.Initial = InitialFlow;
        LastFlow.AfterStep = flow;
        if (Capacity.IsInfinite && !capacity.IsInfinite)
            step.RequiredAfterAllocation.Add(SwitchedCapacity.RequireFinite(flow, Place));

        Deliver(step, flow);
        Account(step, flow);
        AddLimits(step, flow, isOpen, marginalCost: bands[^1].Cost);
    }

    private Term TightestLimit()
    {
        var withPlant = Term.Min(Capacity, Hydropower?.MaxFlow ?? Term.Unlimited);
        return Term.Min(withPlant, Licence?.Remaining ?? Term.Unlimited);
    }

    /// <summary>Moves a minimum flow that must be met, before anything is allocated.</summary>
    private Term ForceMinimum(BasinStep step, Term capacity)
    {
        if (MinimumFlow.IsZero)
            return Term.Zero;

        var forced = MinimumInService;
        step.Requirements.Add(
            new Requirement(forced, 0, capacity, violation =>
                AllocationFaults.Shortage(Place, violation.Value - violation.High, violation.When)
            )
        );
        From.Vertex.Supply -= forced;
        From.Vertex.SupplyMayBeNegative = true;
        Head?.Supply += forced;
        return forced;
    }

    /// <summary>What a unit costs the solver, by how much the link carries already.</summary>
    private VolumeBand[] CostsByFlow()
    {
        // Water that leaves the problem never meets the outlet's own arc, so its cost is charged here.
        var outletCost = LeavesProblem && To is Outlet outlet ? outlet.Cost * (1 - Loss) : 0;
        var ownCosts = VolumeBand.Flat(Cost - IdleCost + outletCost);

        var softMinimum = IsMinimumStrict ? 0 : MinimumFlow;
        var savings = VolumeBand.Split(softMinimum, below: -(MinimumFlowCost ?? 0), above: 0, MinimumFlowPriority);
        return VolumeBand.Overlay(ownCosts, savings, Hydropower?.CostsByFlow() ?? VolumeBand.Flat(0));
    }

    /// <summary>Takes the loss, and brings water that has left the problem to the link's end.</summary>
    private void Deliver(BasinStep step, Term flow)
    {
        var lost = Loss * flow;
        bool isLossCarriedByDemand = To is Demand && step.OnlyLinkInto(To) is not null;
        if (LeavesProblem)
            DeliverOutsideProblem(step, flow - lost);
        else if (!Loss.IsZero && !isLossCarriedByDemand)
            lost = TakeLossLater(step, lost);

        step.Ledger.Losses += lost;
        if (!Loss.IsZero)
            step.Outputs.AddVolume(this, "loss", lost);
    }

    private void DeliverOutsideProblem(BasinStep step, Term afterLoss)
    {
        var arriving = step.Delay(afterLoss, TravelTime, initial: InitialFlow - (Loss * InitialFlow));
        if (To is Outlet)
            step.Outfalls[To.Name] = step.Outfalls.GetValueOrDefault(To.Name, Term.Zero) + arriving;
        else
            To.Vertex.Supply += arriving;
    }

    /// <summary>
    /// A loss within the step is no flow problem. So it is owed, and taken first from the next water to pass the link's
    /// end. Gives what is taken in this step.
    /// </summary>
    private Term TakeLossLater(BasinStep step, Term lost)
    {
        var owed = new State();
        var taken = step.AddArc(
            new Arc(Place, WaterUse.Spill, To.Vertex, To: null, owed, Cost: 0) { Priority = LossPriority }
        );
        owed.AfterStep = owed - taken + lost;
        return taken;
    }

    private void Account(BasinStep step, Term flow)
    {
        step.LinkFlows[Name] = flow;
        step.Ledger.Cost += Cost * flow;
        step.Outputs.AddVolume(this, "flow", flow);
        step.AddColumn(this, "flow", flow);
        if (!IsMinimumStrict)
        {
            var shortfall = Term.Max(MinimumInService - flow, 0);
            step.Ledger.Cost += (MinimumFlowCost ?? 0) * shortfall;
            step.Outputs.AddReported($"{Name}.shortfall", step.Outputs.VolumeRate, () => step.Clock.PerYear(shortfall));
            step.Outputs.AddReliability($"{Name}.reliability", DemandService.Of(MinimumInService, shortfall));
        }

        if (Pump is not null)
            step.Ledger.Pumped += flow;
        Hydropower?.Account(step, this, flow);
    }

    private void AddLimits(BasinStep step, Term flow, Term isOpen, Term marginalCost)
    {
        Licence?.Charge(step, this, flow, From.Vertex, Head, marginalCost);

        // More capacity would be charged the idle cost too, so using it saves none.
        if (!Capacity.IsInfinite)
            AddLimit("capacity", Capacity, marginalCost + IdleCost);
        if (Hydropower is { MaxFlow.IsInfinite: false } plant)
            AddLimit("max_power", plant.MaxFlow, marginalCost);

        void AddLimit(string key, Term limit, Term cost)
        {
            var isReached = isOpen * RaisableLimit.IsAt(flow, limit);
            step.Limits.Add(new RaisableLimit(Place, key, From.Vertex, Head, isReached, cost));
        }
    }
}
