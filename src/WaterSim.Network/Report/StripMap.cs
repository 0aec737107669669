namespace WaterSim.Network.Report;

/// <summary>
/// Lays a network out like a railway's strip map: one node to a row, upstream first, with the links in a few columns
/// beside the names. It grows down the page and hardly across it, so it stays readable on a phone and with hundreds of
/// nodes.
/// </summary>
internal sealed class StripMap
{
    // The eye loses a longer line among the others.
    private const int MaxTransferRows = 24;

    private readonly Dictionary<string, NodeDetails> nodesByName;
    private readonly ILookup<string, LinkDetails> linksInto;
    private readonly ILookup<string, LinkDetails> linksOutOf;
    private readonly HashSet<string> visited = [];
    private readonly Dictionary<string, int> rowOf = [];
    private readonly List<NodeDetails> rows = [];

    // The paths that are in each column at the row being laid out.
    private readonly List<List<LinkPath>> occupants = [];

    /// <param name="returns">Drawn like links, but with no say in the order.</param>
    public StripMap(
        IReadOnlyList<NodeDetails> nodes,
        IReadOnlyList<LinkDetails> links,
        IEnumerable<LinkDetails> returns
    )
    {
        nodesByName = nodes.ToDictionary(node => node.Name);
        linksInto = links.ToLookup(link => link.To);
        linksOutOf = links.ToLookup(link => link.From);

        // Rivers are followed up from their outlets, and then from any other ends.
        var endsFirst = nodes.OrderBy(node => node.Type != "outlet").ThenBy(node => linksOutOf.Contains(node.Name));
        foreach (var node in endsFirst)
            AddRows(node.Name);

        var paths = links.Concat(returns).Select(PathOf).ToList();
        Paths = paths.FindAll(path => !IsFar(path));
        FarLinks = paths.FindAll(IsFar).ConvertAll(path => path.Link);

        var startingAt = Paths.ToLookup(path => path.Top);
        Columns = [.. Enumerable.Range(0, rows.Count).Select(row => AssignColumns(row, startingAt[row]))];
    }

    public IReadOnlyList<NodeDetails> Rows => rows;

    /// <summary>The column of each row's node.</summary>
    public IReadOnlyList<int> Columns { get; }

    public IReadOnlyList<LinkPath> Paths { get; }

    /// <summary>Transfers between distant rows, which are named at their ends and not drawn.</summary>
    public IReadOnlyList<LinkDetails> FarLinks { get; }

    public int ColumnCount => occupants.Count;

    private static bool IsFar(LinkPath path)
    {
        bool isTransfer = path.Link.Type is LinkDetails.PumpType or LinkDetails.ReturnType;
        return isTransfer && path.Bottom - path.Top > MaxTransferRows;
    }

    private LinkPath PathOf(LinkDetails link)
    {
        int from = rowOf[link.From];
        int to = rowOf[link.To];
        return new LinkPath(link, Top: Math.Min(from, to), Bottom: Math.Max(from, to), IsUpward: from > to);
    }

    /// <summary>An inflow or source that feeds one node, and so belongs just above it.</summary>
    private bool IsHeadwater(string name) =>
        !linksInto.Contains(name) && linksOutOf[name].DistinctBy(link => link.To).Count() == 1;

    /// <summary>Lists all that lies upstream of a node, then the node, then the demands that it completes.</summary>
    private void AddRows(string name)
    {
        if (!visited.Add(name))
            return;

        // A pump may run either way, so it does not say what is upstream.
        var fromUpstream = linksInto[name]
            .Where(link => link.Type != LinkDetails.PumpType || IsHeadwater(link.From))
            .OrderBy(link => IsHeadwater(link.From))
            .ThenByDescending(link => link.Flow);
        foreach (var link in fromUpstream)
            AddRows(link.From);

        rowOf[name] = rows.Count;
        rows.Add(nodesByName[name]);

        foreach (var link in linksOutOf[name])
        {
            if (IsDemandWithAllFeedsListed(link.To))
                AddRows(link.To);
        }
    }

    private bool IsDemandWithAllFeedsListed(string name) =>
        nodesByName[name].Type == "demand"
        && linksInto[name].All(feed => rowOf.ContainsKey(feed.From) || IsHeadwater(feed.From));

    /// <summary>Gives a column to each path that starts at a row, and returns that of the row's node.</summary>
    private int AssignColumns(int row, IEnumerable<LinkPath> starting)
    {
        // The node sits where a line ends, if one does.
        int ending = occupants.FindIndex(paths => paths.Count > 0 && paths.Max(path => path.Bottom) == row);
        foreach (var paths in occupants.Where(paths => paths.TrueForAll(path => path.Bottom <= row)))
            paths.Clear();
        int nodeColumn = ending >= 0 ? ending : FreeColumn();

        // Paths of one kind share a column if they share an end, as the branches of a canal do. Rivers choose first.
        var bundles = starting
            .GroupBy(path => path.Kind)
            .OrderBy(bundle => bundle.Key != (LinkDetails.PlainType, false));
        foreach (var bundle in bundles)
        {
            int column = ColumnFor([.. bundle], row, nodeColumn);
            occupants[column].AddRange(bundle);
            foreach (var path in bundle)
                path.Column = column;
        }

        return nodeColumn;
    }

    private int ColumnFor(LinkPath[] bundle, int row, int nodeColumn)
    {
        var first = bundle[0];
        bool mayJoinOthers = first.Bottom > row + 1 && bundle.All(EndsLikeFirst);
        if (mayJoinOthers)
        {
            int shared = occupants.FindIndex(paths => paths.Count > 0 && paths.TrueForAll(EndsLikeFirst));
            if (shared >= 0)
                return shared;
        }

        return occupants[nodeColumn].Count == 0 ? nodeColumn : FreeColumn();

        bool EndsLikeFirst(LinkPath path) => path.Bottom == first.Bottom && path.Kind == first.Kind;
    }

    private int FreeColumn()
    {
        if (!occupants.Exists(paths => paths.Count == 0))
            occupants.Add([]);
        return occupants.FindIndex(paths => paths.Count == 0);
    }
}
