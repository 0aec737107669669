using WaterSim.Core.Models;
using WaterSim.Network.Allocation;
using WaterSim.Network.Basins;
using WaterSim.Network.Compiler;
using WaterSim.Network.Simulation;

namespace WaterSim.Network.Accounts;

/// <summary>
/// Adds up a step's money and water as the nodes and links report them, and names every output that can be made of
/// them.
/// </summary>
internal sealed class BasinLedger(Basin basin)
{
    public const string BalancePrefix = "water_balance.";

    private const int First = -1,
        Last = int.MaxValue;

    private readonly List<(int Order, BasinOutput Measure)> measures = [];
    private readonly List<(Demand Demand, Term Deficit, Term Failed)> services = [];
    private readonly List<State> holdings = [];
    private readonly List<CapitalProject> works = [];

    /// <summary>Where the measures being added will stand among the outputs.</summary>
    public int Order { get; set; }

    public IEnumerable<BasinOutput> Measures => measures.OrderBy(entry => entry.Order).Select(entry => entry.Measure);

    public Term Cost { get; set; } = Term.Zero;

    public Term Benefit { get; set; } = Term.Zero;

    public Term UnprogrammedDeficit { get; set; } = Term.Zero;

    public Term Pumped { get; set; } = Term.Zero;

    /// <summary>Null if there is no power plant.</summary>
    public Term? Energy { get; set; }

    public Term Inflow { get; set; } = Term.Zero;

    public Term Drawn { get; set; } = Term.Zero;

    public Term Rain { get; set; } = Term.Zero;

    public Term Returned { get; set; } = Term.Zero;

    public Term Delivered { get; set; } = Term.Zero;

    public Term Spill { get; set; } = Term.Zero;

    public Term Evaporation { get; set; } = Term.Zero;

    public Term Losses { get; set; } = Term.Zero;

    private Clock Clock => basin.Clock;

    private string? VolumeRate => basin.Unit is null ? null : $"{basin.Unit} a year";

    private string MoneyRate => basin.Currency is null ? "a year" : $"{basin.Currency} a year";

    /// <summary>Counts a state as water that the basin holds between steps.</summary>
    public void Hold(State water) => holdings.Add(water);

    public void Add(CapitalProject built) => works.Add(built);

    public void Volume(Element element, string name, Term volume) =>
        Offer($"{element.Name}.{name}", VolumeRate, () => Clock.PerYear(volume));

    public void Money(Element element, string name, Term amount) =>
        Offer($"{element.Name}.{name}", MoneyRate, () => Clock.PerYear(amount));

    /// <summary>Something that is averaged over the steps, not added up.</summary>
    public void Level(Element element, string name, Term level, string? unit, bool isAlwaysReported = false) =>
        Offer($"{element.Name}.{name}", unit, () => Clock.PerStep(level), isAlwaysReported);

    public void Lowest(Element element, string name, Term level) =>
        OfferPathwise($"{element.Name}.{name}", basin.Unit, () => RiskMeasures.Lowest(level));

    public void Generation(Link plant, Term energy) => OfferEnergy($"{plant.Name}.", energy);

    public void Serve(Demand demand, Term deficit)
    {
        var failed = Failed(demand.Wanted, deficit);
        services.Add((demand, deficit, failed));
        Offer($"{demand.Name}.deficit", VolumeRate, () => Clock.PerYear(deficit), isAlwaysReported: true);
        OfferService($"{demand.Name}.", demand.Wanted, deficit, failed);
    }

    /// <summary>A promise other than a demand: a minimum flow, or firm energy.</summary>
    public void Target(Element element, string name, Term promised, Term shortfall, string? unit, string prefix = "")
    {
        Offer(
            $"{element.Name}.{name}",
            unit is null ? null : $"{unit} a year",
            () => Clock.PerYear(shortfall),
            isAlwaysReported: true
        );
        Offer($"{element.Name}.{prefix}reliability", null, () => 1 - Clock.PerStep(Failed(promised, shortfall)));
    }

    /// <summary>Adds the measures of the basin as a whole.</summary>
    public void Close()
    {
        Order = First;
        var deficit = Term.Sum(services.Select(service => service.Deficit));
        var failed = AnyOf(services.Select(service => service.Failed));
        var annual = basin.AnnualCost + Term.Sum(works.Select(built => built.RunningCost * built.InService));
        var cost = Clock.PerYear(Cost) + (annual.IsFixed ? annual : Clock.PerYear(annual * Clock.ShareOfYear));
        var benefit = Clock.PerYear(Benefit);
        var spill = Clock.PerYear(Spill);
        Offer("cost", MoneyRate, () => cost, isAlwaysReported: true);
        Offer("benefit", MoneyRate, () => benefit, isAlwaysReported: true);
        Offer("net_benefit", MoneyRate, () => benefit - cost, isAlwaysReported: true);
        Offer("deficit", VolumeRate, () => Clock.PerYear(deficit), isAlwaysReported: true);
        Offer("unprogrammed_deficit", VolumeRate, () => Clock.PerYear(UnprogrammedDeficit), isAlwaysReported: true);
        Offer("spill", VolumeRate, () => spill, isAlwaysReported: true);
        Offer("pumped", VolumeRate, () => Clock.PerYear(Pumped), isAlwaysReported: true);
        OfferService("", Term.Sum(services.Select(service => service.Demand.Wanted)), deficit, failed);
        if (Energy is not null)
            OfferEnergy("", Energy);

        var costOfStep = Cost + (annual * Clock.ShareOfYear);
        OfferTail("cost", basin.Currency, costOfStep);
        Offer("capital_cost", basin.Currency, () => Term.Sum(works.Select(built => built.CapitalCost)));
        if (basin.Economics is { } economics)
            OfferPresentValues(new Discounting(economics, Clock), cost, costOfStep, benefit);

        foreach (
            var members in services
                .Where(service => service.Demand.Class is not null)
                .GroupBy(service => service.Demand.Class)
        )
        {
            var lacking = Term.Sum(members.Select(member => member.Deficit));
            Offer($"{members.Key}.deficit", VolumeRate, () => Clock.PerYear(lacking), isAlwaysReported: true);
            OfferService(
                $"{members.Key}.",
                Term.Sum(members.Select(member => member.Demand.Wanted)),
                lacking,
                AnyOf(members.Select(member => member.Failed))
            );
        }

        Order = Last;
        OfferBalance(spill);
    }

    private static Term Failed(Term wanted, Term deficit) =>
        Term.IfLess(NetworkPresolver.Rounding * wanted, deficit, 1, 0);

    private static Term AnyOf(IEnumerable<Term> flags) => flags.DefaultIfEmpty(Term.Zero).Aggregate(Term.Max);

    private void OfferService(string prefix, Term wanted, Term deficit, Term failed)
    {
        Offer($"{prefix}reliability", null, () => 1 - Clock.PerStep(failed), isAlwaysReported: prefix.Length == 0);
        Offer($"{prefix}demand", VolumeRate, () => Clock.PerYear(wanted));
        OfferPathwise($"{prefix}annual_reliability", null, () => 1 - RiskMeasures.ShareOfYearsWith(failed));
        OfferPathwise($"{prefix}volumetric_reliability", null, () =>
            1 - Term.Ratio(State.Total(deficit), State.Total(wanted), 0)
        );
        OfferPathwise($"{prefix}resilience", null, () => RiskMeasures.Resilience(failed));
        OfferPathwise($"{prefix}vulnerability", basin.Unit, () => RiskMeasures.Vulnerability(failed, deficit));
        OfferTail("deficit", basin.Unit, deficit, prefix);
    }

    private void OfferTail(string name, string? unit, Term amount, string prefix = "")
    {
        OfferPathwise($"{prefix}worst_year_{name}", unit, () => RiskMeasures.WorstYear(amount));
        OfferPathwise($"{prefix}cvar_{name}", unit, () =>
            RiskMeasures.WorstYears(amount, basin.TailShare, Clock.ObservedYears)
        );
    }

    private void OfferEnergy(string prefix, Term energy)
    {
        Offer($"{prefix}energy", "MWh a year", () => Clock.PerYear(energy), isAlwaysReported: true);
        OfferPathwise($"{prefix}worst_year_energy", "MWh", () => -RiskMeasures.WorstYear(-energy));
    }

    private void OfferPresentValues(Discounting discounting, Term meanCost, Term costOfStep, Term meanBenefit)
    {
        var cost = discounting.PresentValue(meanCost, costOfStep) + Term.Sum(works.Select(discounting.Capital));
        var benefit = discounting.PresentValue(meanBenefit, Benefit);
        foreach (
            var (name, value) in (ReadOnlySpan<(string, Term)>)
                [("present_cost", cost), ("present_benefit", benefit), ("net_present_value", benefit - cost)]
        )
            measures.Add(
                (
                    Order,
                    new BasinOutput(
                        new Output(name, basin.Currency, discounting.IsPathwise),
                        () => value,
                        isAlwaysReported: true
                    )
                )
            );
    }

    private void OfferBalance(Term spill)
    {
        var held = Term.Sum(holdings);
        var heldBefore = new State
        {
            Initial = Term.Sum(holdings.Select(water => water.Initial)),
            AfterObserving = held,
        };
        (string Name, Term Mean)[] entries =
        [
            ("inflow", Clock.PerYear(Inflow)),
            ("drawn", Clock.PerYear(Drawn)),
            ("rain", Clock.PerYear(Rain)),
            ("returned", Clock.PerYear(Returned)),
            ("delivered", Clock.PerYear(Delivered)),
            ("spill", spill),
            ("evaporation", Clock.PerYear(Evaporation)),
            ("losses", Clock.PerYear(Losses)),
            ("storage_change", held.IsZero ? held : (held - heldBefore) / Clock.PeriodYears),
        ];
        foreach (var (name, mean) in entries)
            Offer(BalancePrefix + name, VolumeRate, () => mean, isAlwaysReported: !mean.IsZero);
    }

    private void Offer(string name, string? unit, Func<Term> build, bool isAlwaysReported = false) =>
        measures.Add((Order, new BasinOutput(new Output(name, unit), build, isAlwaysReported)));

    private void OfferPathwise(string name, string? unit, Func<Term> build) =>
        measures.Add((Order, new BasinOutput(new Output(name, unit, IsPathwise: true), build)));
}
