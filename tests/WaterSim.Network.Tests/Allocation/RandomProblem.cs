using Google.OrTools.Graph;
using WaterSim.Network.Allocation;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Tests.Allocation;

/// <summary>
/// A random flow problem, some of whose numbers change from step to step, and its optimum by OR-Tools.
/// </summary>
internal sealed class RandomProblem
{
    // The oracle works in integers. We are given tenths of them, which doubles cannot hold exactly.
    public const double Tenth = 0.1;

    // What the oracle is given for an unlimited capacity.
    private const long Huge = 1_000_000_000;

    private readonly Random random;
    private readonly List<Vertex> vertices = [];
    private readonly List<Arc> arcs = [];
    private readonly List<(Term Term, int Low, int High)> varying = [];
    private readonly Dictionary<Term, long> values = [];
    private readonly int range;
    private readonly double chanceOfVaryingCost;

    public RandomProblem(Random random, int maxNodes)
    {
        this.random = random;

        // With so few different values, nearly everything ties and many arcs have no capacity.
        range = random.Next(3) == 0 ? 3 : 200;
        chanceOfVaryingCost = random.Next(3) * 0.2;
        double chanceOfNegativeSupply = random.Next(4) == 0 ? 0.15 : 0;
        int count = random.Next(1, maxNodes + 1);
        for (int i = 0; i < count; i++)
            AddVertex(random.NextDouble() < chanceOfNegativeSupply, chanceOfUnlimitedLink: maxNodes > 20 ? 0.99 : 0.8);

        int crossLinks = random.Next(random.Next(2) == 0 ? 2 : 2 * count);
        for (int i = 0; i < crossLinks; i++)
        {
            var from = vertices[random.Next(count)];
            var to = vertices[random.Next(count)];
            if (from != to)
                AddArc(WaterUse.Carry, from, to, chanceOfUnlimited: 0.3);
        }

        Problem = new FlowProblem(vertices, arcs);
    }

    public FlowProblem Problem { get; }

    /// <summary>A term's value in this step, as our solvers are given it.</summary>
    public double ValueOf(Term term) => term.IsConstant ? term.Value : values[term] * Tenth;

    /// <summary>The same as the oracle is given it.</summary>
    public long Whole(Term term)
    {
        if (term.IsInfinite)
            return Huge;
        return term.IsConstant ? (long)Math.Round(term.Value / Tenth) : values[term];
    }

    /// <summary>Draws about half of the varying numbers again; the first time, all of them.</summary>
    public void Change()
    {
        foreach (var (term, low, high) in varying)
        {
            if (!values.ContainsKey(term) || random.Next(2) == 0)
                values[term] = random.Next(low, high + 1);
        }
    }

    /// <summary>Null if the problem is infeasible or unbounded.</summary>
    public long? Optimum()
    {
        const int Ground = 0;
        var numbers = vertices.Index().ToDictionary(vertex => vertex.Item, vertex => vertex.Index + 1);

        using var oracle = new MinCostFlow();
        foreach (var arc in arcs)
            oracle.AddArcWithCapacityAndUnitCost(
                NumberOf(arc.From),
                NumberOf(arc.To),
                Whole(arc.Capacity),
                Whole(arc.Cost)
            );
        foreach (var vertex in vertices)
            oracle.SetNodeSupply(NumberOf(vertex), Whole(vertex.Supply));
        oracle.SetNodeSupply(Ground, -vertices.Sum(vertex => Whole(vertex.Supply)));

        bool isBounded = oracle.Solve() == MinCostFlowBase.Status.OPTIMAL && oracle.OptimalCost() > -Huge / 2;
        return isBounded ? oracle.OptimalCost() : null;

        int NumberOf(Vertex? vertex) => vertex is null ? Ground : numbers[vertex];
    }

    private void AddVertex(bool supplyMayBeNegative, double chanceOfUnlimitedLink)
    {
        var vertex = new Vertex(new ElementName($"n{vertices.Count}", null))
        {
            SupplyMayBeNegative = supplyMayBeNegative,
        };
        if (supplyMayBeNegative)
            vertex.Supply = RandomTerm(-range / 3, range, chanceOfVarying: 1);
        else if (random.Next(2) != 0)
            vertex.Supply = RandomTerm(0, range, chanceOfVarying: 0.8);

        if (vertices.Count == 0 || random.Next(5) == 0)
            AddArc(WaterUse.Spill, vertex, null, chanceOfUnlimited: 0.97);
        if (vertices.Count > 0)
            AddArc(WaterUse.Carry, vertex, vertices[random.Next(vertices.Count)], chanceOfUnlimitedLink);
        vertices.Add(vertex);

        int uses = random.Next(4);
        for (int i = 0; i < uses; i++)
            AddArc(random.Next(2) == 0 ? WaterUse.Serve : WaterUse.Store, vertex, null, chanceOfUnlimited: 0);
        if (random.Next(3) == 0 || supplyMayBeNegative)
            AddArc(WaterUse.Draw, null, vertex, chanceOfUnlimited: 0.3);
    }

    private void AddArc(WaterUse use, Vertex? from, Vertex? to, double chanceOfUnlimited)
    {
        bool isUnlimited = random.NextDouble() < chanceOfUnlimited;
        var capacity = isUnlimited ? Term.Unlimited : RandomTerm(0, range, chanceOfVarying: 0.6);

        // An unlimited arc seldom has a negative cost, or few problems would be bounded.
        int minCost = -range;
        if (isUnlimited)
            minCost = random.Next(40) == 0 ? -range / 3 : 0;
        var cost = RandomTerm(minCost, range / 2, chanceOfVaryingCost);
        arcs.Add(new Arc(new ElementName($"a{arcs.Count}", null), use, from, to, capacity, cost));
    }

    private Term RandomTerm(int low, int high, double chanceOfVarying)
    {
        if (random.NextDouble() >= chanceOfVarying)
            return random.Next(low, high + 1) * Tenth;

        var variable = new Variable();
        varying.Add((variable, low, high));
        return variable;
    }
}
