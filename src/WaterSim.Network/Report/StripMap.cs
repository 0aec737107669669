namespace WaterSim.Network.Report;

/// <summary>
/// A link's place on a strip map: the rows of its ends, and the column along which it runs between them.
/// </summary>
internal sealed record LinkPath(LinkDetails Link, int Top, int Bottom, bool IsUpward)
{
    public int Column { get; set; }
}

/// <summary>
/// Lays a network out like a railway's strip map: one node to a row, upstream first, with the links in a few columns
/// beside the names. It grows down the page and hardly across it, so it stays readable on a phone and with hundreds of
/// nodes.
/// </summary>
internal sealed class StripMap
{
    // In rows. The eye loses a longer line among the others.
    private const int LongestTransfer = 24;

    private readonly Dictionary<string, NodeDetails> byName;
    private readonly ILookup<string, LinkDetails> into,
        outOf;
    private readonly HashSet<string> visited = [];
    private readonly Dictionary<string, int> rowOf = [];
    private readonly List<NodeDetails> rows = [];

    // The strands that have each column at the row being laid out.
    private readonly List<List<LinkPath>> tracks = [];

    /// <param name="returns">Drawn like links, but with no say in the order.</param>
    public StripMap(
        IReadOnlyList<NodeDetails> nodes,
        IReadOnlyList<LinkDetails> links,
        IEnumerable<LinkDetails> returns
    )
    {
        byName = nodes.ToDictionary(node => node.Name);
        (into, outOf) = (links.ToLookup(link => link.To), links.ToLookup(link => link.From));
        foreach (var node in nodes.OrderBy(node => node.Type != "outlet").ThenBy(node => outOf.Contains(node.Name)))
            Visit(node.Name);

        var isFar = links
            .Concat(returns)
            .Select(link => (Link: link, From: rowOf[link.From], To: rowOf[link.To]))
            .Select(ends => new LinkPath(
                ends.Link,
                Math.Min(ends.From, ends.To),
                Math.Max(ends.From, ends.To),
                ends.From > ends.To
            ))
            .ToLookup(strand => strand.Link.Type is "pump" or "return" && strand.Bottom - strand.Top > LongestTransfer);
        (Strands, FarLinks) = ([.. isFar[false]], [.. isFar[true].Select(strand => strand.Link)]);
        var starting = Strands.ToLookup(strand => strand.Top);
        Columns = [.. rows.Select((_, row) => LayOut(row, starting[row]))];
    }

    public IReadOnlyList<NodeDetails> Rows => rows;

    /// <summary>Each row's node's column.</summary>
    public IReadOnlyList<int> Columns { get; }

    public IReadOnlyList<LinkPath> Strands { get; }

    /// <summary>Transfers between distant rows, which are named at their ends and not drawn.</summary>
    public IReadOnlyList<LinkDetails> FarLinks { get; }

    public int Width => tracks.Count;

    /// <summary>An inflow or source that feeds one node, and so belongs just above it.</summary>
    private bool IsSpring(string name) => !into.Contains(name) && outOf[name].DistinctBy(link => link.To).Count() == 1;

    // Lists all that lies upstream of a node, then the node, then the demands that have nothing more to wait for. Pumps
    // may run either way.
    private void Visit(string name)
    {
        if (!visited.Add(name))
            return;
        foreach (
            var link in into[name]
                .Where(link => link.Type != "pump" || IsSpring(link.From))
                .OrderBy(link => IsSpring(link.From))
                .ThenByDescending(link => link.Flow)
        )
            Visit(link.From);
        rowOf[name] = rows.Count;
        rows.Add(byName[name]);
        foreach (
            var link in outOf[name]
                .Where(link =>
                    byName[link.To].Type == "demand"
                    && into[link.To].All(feed => rowOf.ContainsKey(feed.From) || IsSpring(feed.From))
                )
        )
            Visit(link.To);
    }

    /// <summary>Gives a column to a row's node and to the strands that start there.</summary>
    private int LayOut(int row, IEnumerable<LinkPath> starting)
    {
        int own = tracks.FindIndex(track => track.Count > 0 && track.Max(strand => strand.Bottom) == row);
        foreach (var track in tracks.Where(track => track.TrueForAll(strand => strand.Bottom <= row)))
            track.Clear();
        own = own >= 0 ? own : FreeColumn();

        // Strands of one kind share a column if they share an end, as the branches of a canal do.
        var bundles = starting
            .GroupBy(strand => (strand.Link.Type, strand.IsUpward))
            .OrderBy(bundle => bundle.Key is not ("link", false));
        foreach (var bundle in bundles)
        {
            int bottom = bundle.First().Bottom;
            int shared =
                bottom == row + 1
                    ? -1
                    : tracks.FindIndex(track =>
                        track.Count > 0
                        && track
                            .Concat(bundle)
                            .All(strand => strand.Bottom == bottom && (strand.Link.Type, strand.IsUpward) == bundle.Key)
                    );
            int column =
                shared >= 0 ? shared
                : tracks[own].Count == 0 ? own
                : FreeColumn();
            tracks[column].AddRange(bundle);
            foreach (var strand in bundle)
                strand.Column = column;
        }

        return own;
    }

    private int FreeColumn()
    {
        if (!tracks.Exists(track => track.Count == 0))
            tracks.Add([]);
        return tracks.FindIndex(track => track.Count == 0);
    }
}
