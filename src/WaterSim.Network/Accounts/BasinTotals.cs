using WaterSim.Core.Models;
using WaterSim.Network.Basins;
using WaterSim.Network.Compiler;
using WaterSim.Network.Simulation;

namespace WaterSim.Network.Accounts;

/// <summary>Adds the outputs of the basin as a whole, once every node and link is in the ledger.</summary>
internal sealed class BasinTotals(Basin basin, BasinLedger ledger, OutputCatalogue outputs)
{
    public const string BalancePrefix = "water_balance.";

    private const int BeforeElements = -1;
    private const int AfterElements = int.MaxValue;

    private Clock Clock => basin.Clock;

    public void AddOutputs()
    {
        var annualCost = basin.AnnualCost + Term.Sum(ledger.Projects.Select(project => project.RunningCostInService));
        var meanAnnualCost = annualCost.IsFixed ? annualCost : Clock.PerYear(annualCost * Clock.ShareOfYear);
        var meanCost = Clock.PerYear(ledger.Cost) + meanAnnualCost;
        var costOfStep = ledger.Cost + (annualCost * Clock.ShareOfYear);
        var meanBenefit = Clock.PerYear(ledger.Benefit);
        var meanSpill = Clock.PerYear(ledger.Spill);
        var service = DemandService.OfGroup(ledger.Demands.Select(demand => demand.Service));

        outputs.Position = BeforeElements;
        outputs.AddReported("cost", outputs.MoneyRate, () => meanCost);
        outputs.AddReported("benefit", outputs.MoneyRate, () => meanBenefit);
        outputs.AddReported("net_benefit", outputs.MoneyRate, () => meanBenefit - meanCost);
        outputs.AddDeficit("", service);
        outputs.AddReported("unprogrammed_deficit", outputs.VolumeRate, () =>
            Clock.PerYear(ledger.UnprogrammedDeficit)
        );
        outputs.AddReported("spill", outputs.VolumeRate, () => meanSpill);
        outputs.AddReported("pumped", outputs.VolumeRate, () => Clock.PerYear(ledger.Pumped));
        outputs.AddRisks("", service);
        if (ledger.Energy is { } energy)
            outputs.AddEnergy("", energy);

        outputs.AddWorstYears("", "cost", basin.Currency, costOfStep);
        outputs.AddOptional("capital_cost", basin.Currency, TotalCapitalCost);
        if (basin.Economics is { } economics)
            AddPresentValues(new Discounting(economics, Clock), meanCost, costOfStep, meanBenefit);
        AddClasses();

        outputs.Position = AfterElements;
        AddWaterBalance(meanSpill);
    }

    private Term TotalCapitalCost() => Term.Sum(ledger.Projects.Select(project => project.CapitalCost));

    private void AddPresentValues(Discounting discounting, Term meanCost, Term costOfStep, Term meanBenefit)
    {
        var capital = Term.Sum(ledger.Projects.Select(discounting.PresentCapitalCost));
        var cost = discounting.PresentValue(meanCost, costOfStep) + capital;
        var benefit = discounting.PresentValue(meanBenefit, ledger.Benefit);
        Add("present_cost", cost);
        Add("present_benefit", benefit);
        Add("net_present_value", benefit - cost);

        void Add(string name, Term value)
        {
            var output = new Output(name, basin.Currency, discounting.IsPathwise);
            outputs.Add(new BasinOutput(output, () => value, isAlwaysReported: true));
        }
    }

    private void AddClasses()
    {
        var classes = ledger
            .Demands.Where(demand => demand.Class is not null)
            .GroupBy(demand => demand.Class, demand => demand.Service);
        foreach (var members in classes)
        {
            var service = DemandService.OfGroup(members);
            outputs.AddDeficit($"{members.Key}.", service);
            outputs.AddRisks($"{members.Key}.", service);
        }
    }

    private void AddWaterBalance(Term meanSpill)
    {
        Add("inflow", Clock.PerYear(ledger.Inflow));
        Add("drawn", Clock.PerYear(ledger.Drawn));
        Add("rain", Clock.PerYear(ledger.Rain));
        Add("returned", Clock.PerYear(ledger.Returned));
        Add("delivered", Clock.PerYear(ledger.Delivered));
        Add("spill", meanSpill);
        Add("evaporation", Clock.PerYear(ledger.Evaporation));
        Add("losses", Clock.PerYear(ledger.Losses));
        Add("storage_change", MeanStorageChange());

        void Add(string name, Term mean)
        {
            var output = new Output(BalancePrefix + name, outputs.VolumeRate);
            outputs.Add(new BasinOutput(output, () => mean, isAlwaysReported: !mean.IsZero));
        }
    }

    private Term MeanStorageChange()
    {
        if (ledger.Stores.Count == 0)
            return Term.Zero;

        var stored = Term.Sum(ledger.Stores);
        var storedAtPeriodStart = new State
        {
            Initial = Term.Sum(ledger.Stores.Select(store => store.Initial)),
            AfterObserving = stored,
        };
        return (stored - storedAtPeriodStart) / Clock.PeriodYears;
    }
}
