using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Hydrology.Generation;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Reading;

/// <summary>Defines the names that belong to no node or link: profiles, rules, the calendar and the flows.</summary>
internal static class ModelNames
{
    /// <summary>The names of the calendar that a study may not take for anything else.</summary>
    public static readonly string[] Reserved = ["month", "year"];

    /// <summary>Gives the profiles and rules, which must be read even if nothing uses them.</summary>
    public static List<Field> Define(Section model, TermReader numbers, IFlowSource? flows)
    {
        var scope = numbers.Scope;
        var clock = numbers.Clock;

        // The first meaning of a name stands, so this order decides.
        var profilesAndRules = DefineProfilesAndRules(model, numbers);
        scope.Define("month", () => clock.Month);
        scope.Define("year", () => AsTrend(clock.Year));
        DefineSites(model, scope, flows);
        scope.Define("week", () => clock.Week);
        scope.Define("day_of_year", () => clock.DayOfYear);
        scope.Define("days", () => clock.Days);
        scope.Define("calendar_year", () => AsTrend(clock.CalendarYear));
        return profilesAndRules;

        Term AsTrend(Term year)
        {
            scope.HasTrend = true;
            return year;
        }
    }

    private static List<Field> DefineProfilesAndRules(Section model, TermReader numbers)
    {
        var profiles = model["profiles"]?.Entries() ?? [];
        List<Field> entries = [.. profiles, .. model["rules"]?.Entries() ?? []];

        // Reading it as a list reports that it is none.
        foreach (var profile in profiles.Where(profile => profile.Node is not Sequence))
            profile.List();

        foreach (var entry in entries)
        {
            if (numbers.Scope.Knows(entry.Name) || Reserved.Contains(entry.Name))
            {
                numbers.Diagnostics.Error(
                    entry.KeyWhere,
                    $"\"{entry.Name}\" already means something else.",
                    "Give each parameter, profile and rule a name of its own."
                );
            }

            numbers.Scope.Define(entry.Name, () => Read(entry, numbers) ?? new Variable());
        }

        return entries;
    }

    private static Term? Read(Field entry, TermReader numbers) =>
        entry.Node is Mapping ? LookupTables.ReadRule(numbers, entry) : numbers.Read(entry, Quantity.SignedFlow);

    private static void DefineSites(Section model, FormulaScope scope, IFlowSource? flows)
    {
        foreach (var (site, name) in flows?.Sites.Index() ?? [])
        {
            if (scope.Knows(name))
            {
                model["inflows"]
                    ?.Warning(
                        $"\"{name}\" is a site of the inflows, but formulas take it in its other meaning.",
                        "Rename the parameter, profile, rule or site."
                    );
            }

            scope.Define(name, () => new FlowColumn(site));
        }
    }
}
