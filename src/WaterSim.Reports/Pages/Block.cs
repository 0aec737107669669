namespace WaterSim.Reports.Pages;

/// <summary>A part of a page. All text is escaped when it is drawn.</summary>
public abstract record Block;

/// <summary>The title of a section.</summary>
public sealed record Heading(string Text) : Block;

/// <summary>Running text.</summary>
public sealed record Paragraph(string Text) : Block;

/// <summary>An unnumbered list.</summary>
public sealed record Bullets(IReadOnlyList<string> Items) : Block;

/// <summary>Sentences that stand out, each in a box of its own.</summary>
public sealed record Warnings(IReadOnlyList<string> Items) : Block;

/// <summary>Text to be copied as it is, such as a command.</summary>
public sealed record Code(string Text) : Block;

/// <summary>A few headline figures side by side.</summary>
public sealed record Facts(IReadOnlyList<(string Label, string Value)> Items) : Block;

/// <summary>The first <see cref="TextColumns"/> columns are text; the rest are aligned as numbers.</summary>
public sealed record Table(string Caption, IReadOnlyList<string> Columns, IReadOnlyList<IReadOnlyList<string>> Rows)
    : Block
{
    public int TextColumns { get; init; } = 1;

    public int? HighlightedRow { get; init; }
}

/// <summary>Blocks that stay folded until the reader opens them.</summary>
public sealed record Details(string Summary, IReadOnlyList<Block> Blocks) : Block;

/// <summary>A drawing. Its SVG is trusted, so it must come from an XML writer that escaped the text in it.</summary>
/// <param name="Svg">With a viewBox, at most about 760 wide. A wider one scrolls.</param>
public sealed record Figure(string Caption, string Svg) : Block
{
    /// <summary>The same drawn about 340 wide, for phones. Without it the wide one scrolls.</summary>
    public string? NarrowSvg { get; init; }

    public IReadOnlyList<LegendEntry> Legend { get; init; } = [];
}

/// <summary>A line of a figure's legend.</summary>
/// <param name="Colour">As CSS writes it.</param>
/// <param name="Mark">"line", "dashed", "dot" or "area".</param>
public sealed record LegendEntry(string Label, string Colour, string Mark);
