using WaterSim.Core.Input;
using WaterSim.Network.Allocation;
using WaterSim.Network.Reading;
using WaterSim.Studies.Models;

namespace WaterSim.Network.Checks;

/// <summary>
/// Finds the faults that only show in the network as a whole: by its shape, by starting every alternative, and by a
/// short trial.
/// </summary>
internal static class NetworkChecks
{
    private const int MaxNamed = 6;

    // A cost steers reliably if it is this many times the least that the solver can tell apart.
    private const double MinCostInResolutions = 100;

    public static void Run(NetworkDefinition definition, ModelContext context)
    {
        var diagnostics = context.Diagnostics;
        if (!diagnostics.HasErrors)
        {
            new ConnectivityCheck(definition.Step.Basin, diagnostics).Run();
            WarnOfCostRange(definition, diagnostics);
        }

        var trial = new TrialRun(definition, context);
        diagnostics.Try(trial.Run);
    }

    /// <summary>The first few of some names, in quotes.</summary>
    public static string Quote(IReadOnlyList<string> names)
    {
        string first = string.Join(", ", names.Take(MaxNamed).Select(name => $"\"{name}\""));
        return names.Count > MaxNamed ? $"{first} and {names.Count - MaxNamed} more" : first;
    }

    private static void WarnOfCostRange(NetworkDefinition definition, Diagnostics diagnostics)
    {
        var arcs = definition.Step.Problem.Arcs.Where(arc => arc.Cost.IsConstant && !arc.Cost.IsZero);
        var bySize = arcs.OrderBy(SizeOfCost).ToList();
        if (bySize.Count < 2)
            return;

        var least = bySize[0];
        var most = bySize[^1];
        if (SizeOfCost(least) < MinCostInResolutions * CostTable.Resolution(definition.Presolver.Graph))
        {
            diagnostics.Warning(
                most.Place.Where,
                $"Costs range from {Describe(least)} to {Describe(most)}, too far for the smallest to steer reliably.",
                "Use \"priority\" in place of a huge penalty."
            );
        }

        static double SizeOfCost(Arc arc) => Math.Abs(arc.Cost.Value);

        static string Describe(Arc arc) => $"{SizeOfCost(arc):G6} at \"{arc.Place.Name}\"";
    }
}
