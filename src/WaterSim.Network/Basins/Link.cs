using WaterSim.Network.Allocation;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Basins;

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

    private Term Required => MinimumFlow * Project.InService;

    public void AddTo(BasinStep step)
    {
        var open = Project.InService * (Pump?.Run(step, Project.InService) ?? 1);
        var capacity = CapitalProject.Switch(
            Term.Min(Term.Min(Capacity, Hydropower?.MaxFlow ?? Term.Unlimited), Licence?.Remaining ?? Term.Unlimited),
            open
        );

        // Water that arrives in a later step, or in part, leaves this step's problem where it enters the link.
        bool leaves = TravelTime > 0 || (To is Outlet && !Loss.IsZero);
        var head = leaves ? null : To.Vertex;
        var cost = Cost - (Pump?.IdleCost ?? 0) + (leaves && To is Outlet outlet ? outlet.Cost * (1 - Loss) : 0);

        bool isStrict = MinimumFlowCost is null && MinimumFlowPriority is null;
        var forced = isStrict ? Force(step, head, capacity) : Term.Zero;
        var bands = VolumeBand.Overlay(
            VolumeBand.Flat(cost),
            VolumeBand.Split(isStrict ? 0 : MinimumFlow, -(MinimumFlowCost ?? 0), 0, MinimumFlowPriority),
            Hydropower?.Bands ?? VolumeBand.Flat(0)
        );
        Arc[] arcs =
        [
            .. VolumeBand
                .Below(bands, capacity)
                .Select(band => forced.IsZero ? band : band with { From = Term.Max(band.From, forced) })
                .Select(band =>
                    step.Add(
                        new Arc(
                            Place,
                            leaves ? WaterUse.Spill : WaterUse.Carry,
                            From.Vertex,
                            head,
                            band.Size,
                            band.Cost
                        )
                        {
                            Priority = band.Priority,
                        }
                    )
                ),
        ];
        var flow = forced + BasinStep.FlowOf(arcs);
        (LastFlow.Initial, LastFlow.AfterStep) = (InitialFlow, flow);
        Deliver(step, flow, leaves);

        var ledger = step.Ledger;
        ledger.Cost += Cost * flow;
        ledger.Volume(this, "flow", flow);
        step.Show(this, "flow", flow);
        if (!isStrict)
        {
            var shortfall = Term.Max(Required - flow, 0);
            ledger.Cost += (MinimumFlowCost ?? 0) * shortfall;
            ledger.Target(this, "shortfall", Required, shortfall, step.Basin.Unit);
        }

        if (Pump is not null)
            ledger.Pumped += flow;
        Hydropower?.Generate(step, this, flow);
        Licence?.Charge(step, this, flow, From.Vertex, head, bands[^1].Cost);

        // More capacity would be charged the idle cost too, so using it saves none.
        if (!Capacity.IsInfinite)
            step.Limits.Add(
                new Limit(
                    Place,
                    "capacity",
                    From.Vertex,
                    head,
                    open * Limit.IsAt(flow, Capacity),
                    bands[^1].Cost + (Pump?.IdleCost ?? 0)
                )
            );
        else if (!capacity.IsInfinite)
            step.AfterAllocation.Add(CapitalProject.Finite(flow, Place));
        if (Hydropower is { MaxFlow.IsInfinite: false } plant)
            step.Limits.Add(
                new Limit(Place, "max_power", From.Vertex, head, open * Limit.IsAt(flow, plant.MaxFlow), bands[^1].Cost)
            );
    }

    /// <summary>Moves a minimum flow that must be met before anything is allocated.</summary>
    private Term Force(BasinStep step, Vertex? head, Term capacity)
    {
        if (MinimumFlow.IsZero)
            return Term.Zero;
        var forced = Required;
        step.Requirements.Add(
            new Requirement(forced, 0, capacity, breach =>
                AllocationFaults.Shortage(Place, breach.Value - breach.High, breach.When)
            )
        );
        From.Vertex.Supply -= forced;
        From.Vertex.MayLack = true;
        head?.Supply += forced;
        return forced;
    }

    private void Deliver(BasinStep step, Term flow, bool leaves)
    {
        var lost = Loss * flow;
        if (leaves)
        {
            var arriving = step.Delay(flow - lost, TravelTime, InitialFlow - (Loss * InitialFlow));
            if (To is Outlet)
                step.Outfalls[To.Name] = step.Outfalls.GetValueOrDefault(To.Name, Term.Zero) + arriving;
            else
                To.Vertex.Supply += arriving;
        }
        else if (!Loss.IsZero && !(To is Demand && step.OnlyFeed(To) is not null))
        {
            // A loss within the step is no flow problem. It is owed, and taken first from the next water to pass the
            // link's end.
            var owed = new State();
            var taken = step.Add(
                new Arc(Place, WaterUse.Spill, To.Vertex, null, owed, 0) { Priority = LossPriority }
            ).Flow;
            owed.AfterStep = owed - taken + lost;
            lost = taken;
        }

        step.Ledger.Losses += lost;
        if (!Loss.IsZero)
            step.Ledger.Volume(this, "loss", lost);
    }
}
