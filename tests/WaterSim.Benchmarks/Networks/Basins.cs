using System.Text;

namespace WaterSim.Benchmarks.Networks;

/// <summary>The studies that are timed.</summary>
internal static class Basins
{
    private const int NodesInValley = 6;
    private const int Sites = 8;

    public static string PathOf(string name)
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "WaterSim.sln")))
            root = root.Parent ?? throw new InvalidOperationException("Benchmarks run inside the checkout.");
        return Directory
            .EnumerateFiles(Path.Combine(root.FullName, "tests", "data"), $"{name}.yaml", SearchOption.AllDirectories)
            .Single();
    }

    /// <summary>
    /// A branching river of valleys like those of bench-31. Five nodes are one valley with no farm or well.
    /// </summary>
    /// <param name="hasPumps">Whether each valley can draw on the one before, which makes loops.</param>
    public static string Valleys(int nodes, bool hasPumps)
    {
        var random = new Random(1);
        int valleys = Math.Max(1, nodes / NodesInValley);
        var nodeLines = new StringBuilder();
        var linkLines = new StringBuilder();
        for (int i = 1; i <= valleys; i++)
        {
            Node($"river{i}: {{type: inflow, flow: {About(48)} * wet * site{i % Math.Min(valleys, Sites)}}}");
            Node($"dam{i}: {{type: reservoir, capacity: {About(300)}, value: {About(0.4)}}}");
            Node($"weir{i}: {{type: junction}}");
            Node(
                $"town{i}: {{type: demand, demand: {About(nodes > NodesInValley ? 15 : 40)}, deficit_cost: {About(80)}}}"
            );
            Link($"river{i}", $"dam{i}");
            Link($"dam{i}", $"weir{i}");
            Link($"weir{i}", $"town{i}");
            Link($"weir{i}", i == 1 ? "sea" : $"dam{i / 2}", $", cost: {About(1)}");
            if (hasPumps && i > 1)
                Link(
                    $"dam{i - 1}",
                    $"weir{i}",
                    $", capacity: {About(9)}, cost: {About(2.5)}, pump: {{watch: {{dam{i}: 1}}, start_below: {About(0.37)}}}"
                );
            if (nodes < NodesInValley)
                continue;
            Node(
                $"farm{i}: {{type: demand, demand: {About(27)} * dry, deficit_cost: {About(32)}, programmed_share: 0.3, programmed_cost: {About(6.5)}}}"
            );
            Node($"well{i}: {{type: source, limit: {About(2.5)}, cost: {About(13)}}}");
            Link($"weir{i}", $"farm{i}");
            Link($"well{i}", $"town{i}");
        }

        var sites = Enumerable
            .Range(0, Math.Min(valleys, Sites))
            .Select(site => $"site{site}: {{mean: -0.25, noise_sd: 0.5, ar: [0.7], transform: log}}");
        return $$"""
            model:
              kind: network
              step: month
              years: 100
              inflows: {generator: {kind: arma, sites: { {{string.Join(", ", sites)}} } } }
              profiles:
                wet: [1.7, 1.8, 1.5, 1.2, 0.8, 0.5, 0.3, 0.25, 0.45, 0.8, 1.2, 1.5]
                dry: [0.3, 0.3, 0.5, 0.8, 1.3, 1.8, 2.1, 2.0, 1.4, 0.8, 0.4, 0.3]
              nodes:
            {{nodeLines}}    sea: {type: outlet}
              links:
            {{linkLines}}simulate: {replications: 1}
            """;

        double About(double size) => Math.Round(size * (0.8 + (0.4 * random.NextDouble())), 4);

        void Node(string line) => nodeLines.Append($"    {line}\n");

        void Link(string from, string to, string more = "") =>
            linkLines.Append($"    - {{from: {from}, to: {to}{more}}}\n");
    }
}
