using WaterSim.Documents.Fields;
using WaterSim.Network.Basins;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Reading;

/// <summary>Reads when a node or link is built and what that costs, once for each.</summary>
internal sealed class CapitalProjectReader(TermReader numbers)
{
    private static readonly Quantity SimulatedYear = new(1, 1e9, "a simulated year, counted from 1");

    private readonly Dictionary<Section, CapitalProject> projects = [];

    public CapitalProject Read(Section keys)
    {
        if (projects.TryGetValue(keys, out var known))
            return known;

        // A cost may use the element's own capacity, which asks in turn when it is in service. So that is noted first.
        var timing = ReadTiming(keys["from_year"]);
        projects[keys] = timing;
        projects[keys] = timing with
        {
            CapitalCost = numbers.ReadFixed(keys["capital_cost"], Quantity.Any) ?? 0,
            RunningCost = numbers.Read(keys["running_cost"], Quantity.Any) ?? 0,
        };
        return projects[keys];
    }

    private CapitalProject ReadTiming(Field? field)
    {
        if (field is null || numbers.ReadFixed(field, SimulatedYear) is not { } fromYear)
            return new CapitalProject();

        var clock = numbers.Clock;
        numbers.Scope.HasTrend = true;
        if (fromYear.Value > clock.WarmupYears + clock.ObservedYears)
        {
            field.Warning(
                $"\"from_year\" is {fromYear.Value}, after the run has ended.",
                "Count years from 1, the first simulated, not by the calendar."
            );
        }

        return new CapitalProject { FromYear = fromYear, InService = Term.IfLess(clock.Year, fromYear, 0, 1) };
    }
}
