namespace WaterSim.Network.Tests.Basins;

/// <summary>
/// A random basin that uses every feature. Each node can spill downstream, so every step has a solution.
/// </summary>
internal sealed class RandomBasin
{
    private readonly Random random;
    private readonly List<string> nodes = ["sea: {type: outlet}"];
    private readonly List<string> links = [];
    private readonly List<string> reservoirs = [];

    public RandomBasin(int seed)
    {
        random = new Random(seed);
        List<string> hubs = [];
        int hubCount = random.Next(1, 7);
        for (int i = 0; i < hubCount; i++)
        {
            string hub = $"hub{i}";
            AddHub(hub);
            nodes.Add($"river{i}: {{type: inflow, flow: {Whole(1, 30)} * {(i % 2 == 0 ? 'a' : 'b')}}}");
            AddLink($"river{i}", hub, "");
            AddLink(
                hub,
                i == 0 || Chance(0.2) ? "sea" : Any(hubs),
                Reach() + Maybe($"minimum_flow: {Whole(1, 9)}, minimum_flow_{Any(["cost: 7", "priority: 2"])}")
            );
            hubs.Add(hub);
            for (int demand = random.Next(3); demand > 0; demand--)
                AddDemand($"user{i}_{demand}", hub, hubs);
        }

        for (int extra = hubs.Count > 1 ? random.Next(hubs.Count + 1) : 0; extra > 0; extra--)
        {
            string from = Any(hubs);
            AddLimited(
                from,
                Any([.. hubs.Where(hub => hub != from)]),
                Reach()
                    + Maybe($"licence: {{volume: {Whole(1, 60)}}}")
                    + Maybe("from_year: 2")
                    + Any([Pump(), Plant(from), ""])
            );
        }
    }

    public Dictionary<string, double> Capacities { get; } = [];

    public Dictionary<string, double> Demands { get; } = [];

    public List<(string Name, string From, string To, bool IsPlain)> Links { get; } = [];

    public List<string> Junctions { get; } = [];

    /// <summary>Nodes that water reaches by no link.</summary>
    public HashSet<string> ReturnedTo { get; } = [];

    /// <param name="order">Shuffles the nodes and links, if given.</param>
    public string ToYaml(Random? order = null) =>
        $$"""
            step: month
            years: 5
            warmup_years: 1
            unit: hm3
            inflows:
              generator: {kind: arma, sites: {a: {mean: -0.5, noise_sd: 0.9, ar: [0.6], transform: log}, b: {mean: 0.6, noise_sd: 1} } }
            nodes: { {{string.Join(",\n  ", nodes.OrderBy(_ => order?.Next()))}} }
            links: [{{string.Join(",\n  ", links.OrderBy(_ => order?.Next()))}}]
            """;

    private void AddHub(string name)
    {
        if (Chance(0.3))
        {
            Junctions.Add(name);
            nodes.Add($"{name}: {{type: junction}}");
            return;
        }

        double capacity = Whole(20, 200);
        Capacities[$"{name}.storage"] = capacity;
        reservoirs.Add(name);
        nodes.Add(
            $"{name}: {{type: reservoir, capacity: {capacity}, value: {Whole(0, 2)}, geometry: {{volume: [0, 50, 200], level: [0, 20, 40], area: [0, 4, 10]}}"
                + Maybe("evaporation: 0.03")
                + Maybe("evaporation_depth: 150, rain_depth: 60")
                + Maybe("dead_storage: 11")
                + Maybe("minimum: 15, minimum_cost: 4")
                + Maybe($"zones: [{{up_to: {Whole(0, 100)}, value: 3}}]")
                + Maybe($"flood_space: month{Maybe("flood_cost: 5")}")
                + Maybe("initial: 5")
                + "}"
        );
    }

    private void AddDemand(string name, string hub, List<string> hubs)
    {
        string? back = Chance(0.3) ? Any(hubs) : null;
        if (back is not null)
            ReturnedTo.Add(back);

        Demands[name] = Whole(0, 25);
        nodes.Add(
            $"{name}: {{type: demand, demand: {Demands[name]}, deficit_cost: {Whole(2, 6)}"
                + Maybe("programmed_share: 0.3, programmed_cost: 1")
                + Maybe("benefit_curve: [{up_to: 0.5, benefit: 2}, {up_to: 1, benefit: 1}]")
                + Maybe($"priority: {Whole(1, 3)}")
                + Maybe("shortage_slices: 3")
                + (reservoirs.Count > 0 ? Maybe($"hedging: {{watch: {{{Any(reservoirs)}: 1}}, start_below: 0.5}}") : "")
                + (back is null ? "" : $", return_flow: {{to: {back}, share: 0.3, travel_time: {Whole(1, 2)}}}")
                + "}"
        );
        AddLink(hub, name, Maybe("loss: 0.2"));
        if (!Chance(0.3))
            return;
        nodes.Add(
            $"{name}_well: {{type: source, limit: {Whole(1, 5)}, cost: {Whole(0, 4)}{Maybe("licence: {volume: 9, reset_month: 5}")}}}"
        );
        AddLimited($"{name}_well", name, "");
    }

    private string Reach() => Maybe("loss: 0.1") + Maybe($"travel_time: {Whole(1, 3)}, initial_flow: 2");

    private string Pump() =>
        reservoirs.Count > 0
            ? $", pump: {{watch: {{{Any(reservoirs)}: 1}}, start_below: 0.4, stop_above: 0.6, idle_cost: 2}}"
            : "";

    private string Plant(string from) =>
        $", hydropower: {{head: {(reservoirs.Contains(from) ? $"{from}.level" : "30")}, max_power: 1, energy_value: 0.03, firm_power: 0.2, firm_energy_cost: 0.05}}";

    private void AddLimited(string from, string to, string keys)
    {
        double capacity = Whole(0, 15);
        Capacities[$"link{links.Count}.flow"] = capacity;
        AddLink(from, to, $", capacity: {capacity}{keys}");
    }

    private void AddLink(string from, string to, string keys)
    {
        Links.Add(($"link{links.Count}", from, to, !keys.Contains("loss") && !keys.Contains("travel_time")));
        links.Add($"{{name: link{links.Count}, from: {from}, to: {to}, cost: {Whole(0, 1)}{keys}}}");
    }

    private bool Chance(double share) => random.NextDouble() < share;

    private string Maybe(string keys) => Chance(0.3) ? $", {keys}" : "";

    // Small whole numbers, so that ties are common.
    private int Whole(int least, int most) => random.Next(least, most + 1);

    private string Any(IReadOnlyList<string> choices) => choices[random.Next(choices.Count)];
}
