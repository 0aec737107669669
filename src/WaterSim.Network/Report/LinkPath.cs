namespace WaterSim.Network.Report;

/// <summary>
/// A link's place on a <see cref="StripMap"/>: the rows of its ends, and the column along which it runs between them.
/// </summary>
internal sealed record LinkPath(LinkDetails Link, int Top, int Bottom, bool IsUpward)
{
    public int Column { get; set; }

    /// <summary>Paths may share a column only if they have the same.</summary>
    public (string Type, bool IsUpward) Kind => (Link.Type, IsUpward);
}
