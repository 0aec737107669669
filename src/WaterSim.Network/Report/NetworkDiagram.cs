using System.Xml.Linq;
using WaterSim.Core.Input;
using WaterSim.Reports.Charts;
using WaterSim.Reports.Pages;
using static WaterSim.Network.Report.SvgMarkup;

namespace WaterSim.Network.Report;

/// <summary>
/// Draws a network's <see cref="StripMap"/> at one width. From left to right, a row has the lines and the node's mark,
/// its name, its type, and the value of its water if there is room.
/// </summary>
internal sealed class NetworkDiagram
{
    private const int RowHeight = 26;
    private const int Margin = 12;
    private const int MinColumnWidth = 7;
    private const int MaxColumnWidth = 26;
    private const int TypeWidth = 62;
    private const int TypeAndValueWidth = 230;

    private const int FontSize = 13;
    private const int NoteFontSize = 12;
    private const int BaselineDrop = 4;
    private const double LetterWidth = 6.8;
    private const int MinLetters = 4;

    // A line is this wide with no flow, and so much wider with the largest.
    private const double MinLineWidth = 1.2;
    private const double MaxExtraLineWidth = 4;

    private const string NameColour = "#1b2733";
    private const string NoteColour = "#55626f";
    private const string FarLinkColour = "#9a6400";
    private const string StripeColour = "#f5f7f9";
    private const string White = "#fff";

    // Colours are places in the charts' palette.
    private static readonly Dictionary<string, (string Label, int Colour, bool IsDashed)> LinkStyles = new()
    {
        [LinkDetails.PlainType] = ("river or canal", 5, false),
        [LinkDetails.HydropowerType] = ("power plant", 2, false),
        [LinkDetails.PumpType] = ("pump", 3, true),
        [LinkDetails.ReturnType] = ("return flow", Layer.Grey, true),
    };

    // Each outline is drawn from the node's centre. A mark with no colour is hollow.
    private static readonly Dictionary<string, (string Outline, int? Colour)> NodeMarks = new()
    {
        ["inflow"] = ("m-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0", 0),
        ["source"] = ("m0-6l6 6l-6 6l-6-6z", 4),
        ["junction"] = ("m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0", null),
        ["reservoir"] = ("m0-8l8 14h-16z", 0),
        ["demand"] = ("m-5-5h10v10h-10z", 1),
        ["outlet"] = ("m-8-3h16v6h-16z", 6),
    };

    private readonly NetworkDetails network;
    private readonly StripMap map;
    private readonly double largestFlow;
    private readonly bool showsValues;
    private readonly int columnWidth;
    private readonly int namesLeft;
    private readonly int typesLeft;
    private readonly int right;

    private NetworkDiagram(NetworkDetails network, StripMap map, int width)
    {
        this.network = network;
        this.map = map;
        largestFlow = network.Links.Max(link => link.Flow) ?? 0;
        showsValues = width == PlotStyle.Wide;

        // The lines get a third of the width. A tangle too wide for that widens the drawing, which is shown smaller.
        columnWidth = Math.Clamp(width / 3 / map.ColumnCount, MinColumnWidth, MaxColumnWidth);
        namesLeft = (3 * Margin) + (columnWidth * (map.ColumnCount - 1));
        right = Math.Max(width, namesLeft + (width / 2));
        typesLeft = right - (showsValues ? TypeAndValueWidth : TypeWidth);
    }

    public static Figure Of(NetworkDetails network)
    {
        var map = new StripMap(network.Nodes, network.Links, ReturnFlowsOf(network));
        string caption =
            "The network. Water runs down the page unless an arrow says otherwise, and wider lines carry more.";
        if (map.FarLinks.Count > 0)
            caption += " Pumps and return flows between distant nodes are named beside them.";

        return new Figure(caption, new NetworkDiagram(network, map, PlotStyle.Wide).Draw())
        {
            NarrowSvg = new NetworkDiagram(network, map, PlotStyle.Narrow).Draw(),
            Legend = [.. LegendOf(map)],
        };
    }

    private static IEnumerable<LinkDetails> ReturnFlowsOf(NetworkDetails network)
    {
        foreach (var node in network.Nodes)
        {
            if (node.ReturnsTo is { } to)
                yield return new LinkDetails($"{node.Name}'s return flow", node.Name, to, LinkDetails.ReturnType, null);
        }
    }

    private static IEnumerable<LegendEntry> LegendOf(StripMap map)
    {
        foreach (var (type, style) in LinkStyles)
        {
            if (map.Paths.Any(path => path.Link.Type == type))
                yield return new LegendEntry(style.Label, Css(style.Colour), style.IsDashed ? "dashed" : "line");
        }
    }

    private static string Css(int colour) => PlotStyle.Css(PlotStyle.Colour(colour));

    private static string Shorten(string name, double room)
    {
        int letters = Math.Max(MinLetters, (int)(room / LetterWidth));
        return name.Length <= letters ? name : string.Concat(name.EnumerateRunes().Take(letters - 1)) + "…";
    }

    private static int Y(int row) => (row * RowHeight) + (RowHeight / 2);

    private static XElement TextAt(int x, int row, string colour) =>
        Tag("text").With("x", x).With("y", Y(row) + BaselineDrop).With("fill", colour);

    private static XElement NoteAt(int x, int row) => TextAt(x, row, NoteColour).With("font-size", NoteFontSize);

    private int X(int column) => Margin + 2 + (column * columnWidth);

    private string Draw()
    {
        var svg = Tag("svg")
            .With("viewBox", $"0 0 {right} {map.Rows.Count * RowHeight}")
            .With("font-family", "Helvetica, Arial, Liberation Sans, sans-serif")
            .With("font-size", FontSize);
        for (int row = 0; row < map.Rows.Count; row += 2)
            svg.Add(Stripe(row));

        // The widest go underneath.
        foreach (var path in map.Paths.OrderByDescending(path => path.Link.Flow))
            svg.Add(Line(path));

        foreach (var (row, node) in map.Rows.Index())
        {
            svg.Add(Mark(node, row));
            svg.Add(NameOf(node, row));
            svg.Add(NoteAt(typesLeft, row).WithText(node.Type));
            if (showsValues && node.WaterValue is { } value)
                svg.Add(WaterValue(value, row));
        }

        return svg.ToString(SaveOptions.DisableFormatting);
    }

    private XElement Stripe(int row) =>
        Tag("rect")
            .With("y", row * RowHeight)
            .With("width", right)
            .With("height", RowHeight)
            .With("fill", StripeColour);

    private XElement Line(LinkPath path)
    {
        const int Bend = RowHeight / 2;
        var link = path.Link;
        var style = LinkStyles[link.Type];
        int top = Y(path.Top);
        int bottom = Y(path.Bottom);
        int x = X(path.Column);

        // It curves from the upper node into its own column, runs down, and curves to the lower node.
        string route =
            $"M{X(map.Columns[path.Top])} {top}Q{x} {top} {x} {top + Bend}"
            + $"V{bottom - Bend}"
            + $"Q{x} {bottom} {X(map.Columns[path.Bottom])} {bottom}";
        string title = link.Flow is { } flow ? $"{link.Name}: {Figures.Number(flow)} {network.Unit} a year" : link.Name;
        string? dashes = style.IsDashed ? "5 3" : null;

        var group = Tag("g").With("stroke", Css(style.Colour)).With("fill", "none");
        group.Add(Tag("title").WithText(title));
        group.Add(Tag("path").With("d", route).With("stroke-width", LineWidth(link)).With("stroke-dasharray", dashes));
        if (path.IsUpward)
        {
            string arrowhead = $"M{x - 4} {top + Bend + 4}l4-6l4 6";
            group.Add(Tag("path").With("d", arrowhead).With("stroke-width", 2));
        }

        return group;
    }

    private double LineWidth(LinkDetails link)
    {
        double share = largestFlow > 0 ? (link.Flow ?? 0) / largestFlow : 0;
        return Math.Round(MinLineWidth + (MaxExtraLineWidth * Math.Sqrt(share)), 1);
    }

    private XElement Mark(NodeDetails node, int row)
    {
        var (outline, colour) = NodeMarks[node.Type];
        var mark = Tag("path").With("d", $"M{X(map.Columns[row])} {Y(row)}{outline}");
        if (colour is null)
            return mark.With("fill", White).With("stroke", NoteColour);
        return mark.With("fill", Css(colour.Value)).With("stroke", White);
    }

    /// <summary>A node's name, followed by the other ends of its far links if they fit.</summary>
    private XElement NameOf(NodeDetails node, int row)
    {
        int room = typesLeft - namesLeft;
        string name = Shorten(node.Name, room);
        var label = TextAt(namesLeft, row, NameColour).WithText(name);

        var farEnds = map
            .FarLinks.Where(link => link.From == node.Name || link.To == node.Name)
            .Select(link => link.To == node.Name ? $"from {link.From}" : $"to {link.To}");
        string note = string.Join(", ", farEnds);
        double roomLeft = room - ((name.Length + 1) * LetterWidth);
        if (note.Length > 0 && roomLeft > MinLetters * LetterWidth)
        {
            var span = Tag("tspan").With("dx", 6).With("fill", FarLinkColour).With("font-size", NoteFontSize);
            label.Add(span.WithText(Shorten(note, roomLeft)));
        }

        return label;
    }

    private XElement WaterValue(double value, int row) =>
        NoteAt(right - Margin, row).With("text-anchor", "end").WithText($"water worth {Figures.Number(value)}");
}
