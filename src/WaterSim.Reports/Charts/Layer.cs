namespace WaterSim.Reports.Charts;

/// <param name="Name">Its entry in the legend; null for none.</param>
internal abstract record Layer(string? Name)
{
    public const int Grey = -1;

    /// <summary>
    /// A place in the colour-blind-safe palette (0 blue, 1 vermilion, 2 green, 3 orange, and three more), or
    /// <see cref="Grey"/>.
    /// </summary>
    public int Colour { get; init; }

    public virtual IEnumerable<double> Heights => [];
}

internal sealed record Line(string? Name, IReadOnlyList<double> X, IReadOnlyList<double> Y) : Layer(Name)
{
    public bool Dashed { get; init; }

    public bool Thin { get; init; }

    public override IEnumerable<double> Heights => Y.Where(double.IsFinite);
}

/// <summary>The area between two curves. Bands laid over each other make a fan.</summary>
internal sealed record Band(
    string? Name,
    IReadOnlyList<double> X,
    IReadOnlyList<double> Low,
    IReadOnlyList<double> High
) : Layer(Name)
{
    public double Opacity { get; init; } = 0.2;

    public override IEnumerable<double> Heights => Low.Where(double.IsFinite);
}

internal sealed record Dots(string? Name, IReadOnlyList<double> X, IReadOnlyList<double> Y) : Layer(Name)
{
    public IReadOnlyList<double>? XError { get; init; }

    public IReadOnlyList<double>? YError { get; init; }

    public override IEnumerable<double> Heights => Y.Where(double.IsFinite);
}

/// <param name="Spacing">The distance between neighbouring bars' centres.</param>
internal sealed record Bars(string? Name, IReadOnlyList<double> X, IReadOnlyList<double> Y, double Spacing = 1)
    : Layer(Name)
{
    public override IEnumerable<double> Heights => Y.Where(double.IsFinite);
}

/// <summary>A dashed reference line right across the chart.</summary>
internal sealed record ReferenceLine(string? Name, double At, bool Vertical = false) : Layer(Name);
