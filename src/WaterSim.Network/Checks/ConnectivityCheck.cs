using WaterSim.Core.Input;
using WaterSim.Network.Basins;

namespace WaterSim.Network.Checks;

/// <summary>Warns of nodes that are cut off from the rest, and of demands that no water can reach.</summary>
internal sealed class ConnectivityCheck
{
    private readonly Basin basin;
    private readonly Diagnostics diagnostics;

    // By name, through links and return flows.
    private readonly ILookup<string, string> downstream;
    private readonly ILookup<string, string> neighbours;

    public ConnectivityCheck(Basin basin, Diagnostics diagnostics)
    {
        this.basin = basin;
        this.diagnostics = diagnostics;

        List<(string From, string To)> ways = [.. basin.Links.Select(link => (link.From.Name, link.To.Name))];
        foreach (var demand in basin.Nodes.OfType<Demand>())
        {
            if (demand.Return is { } returnFlow)
                ways.Add((demand.Name, returnFlow.To.Name));
        }

        var waysBack = ways.Select(way => (From: way.To, To: way.From));
        downstream = ways.ToLookup(way => way.From, way => way.To);
        neighbours = ways.Concat(waysBack).ToLookup(way => way.From, way => way.To);
    }

    public void Run()
    {
        WarnOfIslands();
        WarnOfDryDemands();
    }

    /// <summary>The names that can be reached from some others, breadth first, but for those seen before.</summary>
    private static List<string> Reach(IEnumerable<string> from, ILookup<string, string> next, HashSet<string> seen)
    {
        List<string> found = [.. from.Where(seen.Add)];
        for (int i = 0; i < found.Count; i++)
            found.AddRange(next[found[i]].Where(seen.Add));
        return found;
    }

    private void WarnOfIslands()
    {
        HashSet<string> seen = [];
        List<(BasinNode First, List<string> Names)> parts = [];
        foreach (var node in basin.Nodes)
        {
            if (!seen.Contains(node.Name))
                parts.Add((node, Reach([node.Name], neighbours, seen)));
        }

        // The largest part is the network, and the others are islands.
        foreach (var (first, names) in parts.OrderByDescending(part => part.Names.Count).Skip(1))
        {
            diagnostics.Warning(
                first.Place.Where,
                $"No link joins {NetworkChecks.Quote(names)} to the rest of the network.",
                "Add the missing link, unless this island is meant to stand alone."
            );
        }
    }

    private void WarnOfDryDemands()
    {
        var withOwnWater = basin.Nodes.Where(node => node is Inflow or Source or Reservoir).Select(node => node.Name);
        HashSet<string> wet = [];
        Reach(withOwnWater, downstream, seen: wet);

        foreach (var demand in basin.Nodes.OfType<Demand>())
        {
            // One with no neighbours is an island.
            if (wet.Contains(demand.Name) || !neighbours.Contains(demand.Name))
                continue;

            diagnostics.Warning(
                demand.Place.Where,
                $"No water can reach \"{demand.Name}\".",
                "Check the direction of the links that should feed it."
            );
        }
    }
}
