using WaterSim.Core.Models;
using WaterSim.Network.Basins;
using WaterSim.Network.Compiler;
using WaterSim.Network.Simulation;

namespace WaterSim.Network.Accounts;

/// <summary>
/// Every output that a basin can report, by name. A prefix is "" for the whole basin, or a name and a dot.
/// </summary>
internal sealed class OutputCatalogue(Basin basin)
{
    private readonly List<(int Position, BasinOutput Output)> outputs = [];

    /// <summary>Where the outputs being added will stand among the others.</summary>
    public int Position { get; set; }

    public IEnumerable<BasinOutput> All => outputs.OrderBy(entry => entry.Position).Select(entry => entry.Output);

    public string? VolumeRate => basin.Unit is null ? null : $"{basin.Unit} a year";

    public string MoneyRate => basin.Currency is null ? "a year" : $"{basin.Currency} a year";

    private Clock Clock => basin.Clock;

    public void Add(BasinOutput output) => outputs.Add((Position, output));

    /// <summary>An output that every result has.</summary>
    public void AddReported(string name, string? unit, Func<Term> build) =>
        Add(new BasinOutput(new Output(name, unit), build, isAlwaysReported: true));

    /// <summary>An output that a study must ask for.</summary>
    public void AddOptional(string name, string? unit, Func<Term> build) =>
        Add(new BasinOutput(new Output(name, unit), build));

    /// <summary>An optional output that belongs to a whole path, and is no mean.</summary>
    public void AddPathwise(string name, string? unit, Func<Term> build) =>
        Add(new BasinOutput(new Output(name, unit, IsPathwise: true), build));

    public void AddVolume(Element element, string name, Term volume) =>
        AddOptional($"{element.Name}.{name}", VolumeRate, () => Clock.PerYear(volume));

    public void AddMoney(Element element, string name, Term amount) =>
        AddOptional($"{element.Name}.{name}", MoneyRate, () => Clock.PerYear(amount));

    public void AddEnergy(string prefix, Term energy)
    {
        AddReported($"{prefix}energy", "MWh a year", () => Clock.PerYear(energy));
        AddPathwise($"{prefix}worst_year_energy", "MWh", () => -RiskMeasures.WorstYear(-energy));
    }

    public void AddDeficit(string prefix, DemandService service) =>
        AddReported($"{prefix}deficit", VolumeRate, () => Clock.PerYear(service.Deficit));

    /// <summary>The share of the steps in which a target is met.</summary>
    public void AddReliability(string name, DemandService service, bool isAlwaysReported = false) =>
        Add(new BasinOutput(new Output(name), () => 1 - Clock.PerStep(service.Failed), isAlwaysReported));

    /// <summary>How often, for how long and how badly a demand fails.</summary>
    public void AddRisks(string prefix, DemandService service)
    {
        var (wanted, deficit, failed) = service;
        AddReliability($"{prefix}reliability", service, isAlwaysReported: prefix.Length == 0);
        AddOptional($"{prefix}demand", VolumeRate, () => Clock.PerYear(wanted));
        AddPathwise($"{prefix}annual_reliability", null, () => 1 - RiskMeasures.ShareOfYearsWith(failed));
        AddPathwise($"{prefix}volumetric_reliability", null, () => RiskMeasures.VolumetricReliability(wanted, deficit));
        AddPathwise($"{prefix}resilience", null, () => RiskMeasures.Resilience(failed));
        AddPathwise($"{prefix}vulnerability", basin.Unit, () => RiskMeasures.Vulnerability(failed, deficit));
        AddWorstYears(prefix, "deficit", basin.Unit, deficit);
    }

    public void AddWorstYears(string prefix, string name, string? unit, Term amount)
    {
        AddPathwise($"{prefix}worst_year_{name}", unit, () => RiskMeasures.WorstYear(amount));
        AddPathwise($"{prefix}cvar_{name}", unit, () =>
            RiskMeasures.Cvar(amount, basin.TailShare, Clock.ObservedYears)
        );
    }
}
