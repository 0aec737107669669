using System.Xml.Linq;
using WaterSim.Core.Input;
using WaterSim.Reports.Charts;
using WaterSim.Reports.Pages;

namespace WaterSim.Network.Report;

/// <summary>Draws a network's <see cref="StripMap"/>.</summary>
internal sealed class NetworkDiagram
{
    private const int RowHeight = 26,
        Margin = 12,
        WidestColumn = 26,
        NarrowestColumn = 7,
        MinLetters = 4;
    private const double LetterWidth = 6.8;
    private const string Ink = "#1b2733",
        Soft = "#55626f",
        Transfer = "#9a6400";

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private static readonly Dictionary<string, (string Label, int Colour, bool IsDashed)> Kinds = new()
    {
        ["link"] = ("river or canal", 5, false),
        ["hydropower"] = ("power plant", 2, false),
        ["pump"] = ("pump", 3, true),
        ["return"] = ("return flow", Layer.Grey, true),
    };

    // Each outline is drawn from the node's centre.
    private static readonly Dictionary<string, (string Outline, int? Colour)> Marks = new()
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

    private NetworkDiagram(NetworkDetails network)
    {
        this.network = network;
        var returns = network
            .Nodes.Where(node => node.ReturnsTo is not null)
            .Select(node => new LinkDetails($"{node.Name}'s return flow", node.Name, node.ReturnsTo!, "return", null));
        map = new StripMap(network.Nodes, network.Links, returns);
        largestFlow = network.Links.Max(link => link.Flow) ?? 0;
    }

    public static Figure Of(NetworkDetails network)
    {
        var diagram = new NetworkDiagram(network);
        string caption =
            "The network. Water runs down the page unless an arrow says otherwise, and wider lines carry more."
            + (
                diagram.map.FarLinks.Count > 0
                    ? " Pumps and return flows between distant nodes are named beside them."
                    : ""
            );
        var kinds = Kinds
            .Where(kind => diagram.map.Strands.Any(strand => strand.Link.Type == kind.Key))
            .Select(kind => kind.Value);
        return new Figure(caption, diagram.Draw(PlotStyle.Wide))
        {
            NarrowSvg = diagram.Draw(PlotStyle.Narrow),
            Legend =
            [
                .. kinds.Select(kind => new LegendEntry(
                    kind.Label,
                    Css(kind.Colour),
                    kind.IsDashed ? "dashed" : "line"
                )),
            ],
        };
    }

    private static string Css(int colour) => PlotStyle.Css(PlotStyle.Colour(colour));

    private static int Y(int row) => (row * RowHeight) + (RowHeight / 2);

    private static XElement Element(string name, params (string Name, object? Value)[] attributes) =>
        new(
            Svg + name,
            attributes
                .Where(attribute => attribute.Value is not null)
                .Select(attribute => new XAttribute(attribute.Name, attribute.Value!))
        );

    // XML has no way to write most control characters.
    private static XElement Holding(XElement element, string text)
    {
        element.Add(string.Concat(Diagnostic.Printable(text).Where(c => c < '\uFFFE')));
        return element;
    }

    private static string Shorten(string name, double room)
    {
        int letters = Math.Max(MinLetters, (int)(room / LetterWidth));
        return name.Length <= letters ? name : string.Concat(name.EnumerateRunes().Take(letters - 1)) + "…";
    }

    private string Draw(int width)
    {
        // A tangle too wide for its part of the drawing widens the drawing, which is then shown smaller.
        int column = Math.Clamp(width / 3 / map.Width, NarrowestColumn, WidestColumn),
            names = (2 * Margin) + (column * (map.Width - 1)) + Margin;
        int right = Math.Max(width, names + (width / 2));
        var svg = Element(
            "svg",
            ("viewBox", $"0 0 {right} {map.Rows.Count * RowHeight}"),
            ("font-family", "Helvetica, Arial, Liberation Sans, sans-serif"),
            ("font-size", 13)
        );
        svg.Add(
            map.Rows.Select(
                (_, row) =>
                    row % 2 == 0
                        ? Element(
                            "rect",
                            ("y", row * RowHeight),
                            ("width", right),
                            ("height", RowHeight),
                            ("fill", "#f5f7f9")
                        )
                        : null
            )
        );
        svg.Add(map.Strands.OrderByDescending(strand => strand.Link.Flow).Select(strand => Line(strand, X)));
        svg.Add(
            map.Rows.Select(
                (node, row) => Row(node, X(map.Columns[row]), Y(row), names, right, hasNotes: width == PlotStyle.Wide)
            )
        );
        return svg.ToString(SaveOptions.DisableFormatting);

        int X(int place) => Margin + 2 + (place * column);
    }

    private XElement Line(LinkPath strand, Func<int, int> x)
    {
        var (link, kind) = (strand.Link, Kinds[strand.Link.Type]);
        int top = Y(strand.Top),
            bottom = Y(strand.Bottom),
            track = x(strand.Column),
            bend = RowHeight / 2;
        double weight = 1.2 + (largestFlow > 0 ? 4 * Math.Sqrt(link.Flow / largestFlow ?? 0) : 0);
        string route =
            $"M{x(map.Columns[strand.Top])} {top}Q{track} {top} {track} {top + bend}V{bottom - bend}Q{track} {bottom} {x(map.Columns[strand.Bottom])} {bottom}";
        var group = Element("g", ("stroke", Css(kind.Colour)), ("fill", "none"));
        group.Add(
            Holding(
                Element("title"),
                link.Flow is { } flow ? $"{link.Name}: {Figures.Number(flow)} {network.Unit} a year" : link.Name
            ),
            Element(
                "path",
                ("d", route),
                ("stroke-width", Math.Round(weight, 1)),
                ("stroke-dasharray", kind.IsDashed ? "5 3" : null)
            ),
            strand.IsUpward
                ? Element("path", ("d", $"M{track - 4} {top + bend + 4}l4-6l4 6"), ("stroke-width", 2))
                : null
        );
        return group;
    }

    private IEnumerable<XElement> Row(NodeDetails node, int x, int y, int names, int right, bool hasNotes)
    {
        const int NotesWidth = 230,
            TypeWidth = 62;
        var (outline, colour) = Marks[node.Type];
        int notes = right - (hasNotes ? NotesWidth : TypeWidth);
        yield return Element(
            "path",
            ("d", $"M{x} {y}{outline}"),
            ("fill", colour is null ? "#fff" : Css(colour.Value)),
            ("stroke", colour is null ? Soft : "#fff")
        );

        string name = Shorten(node.Name, notes - names);
        var label = Holding(Element("text", ("x", names), ("y", y + 4), ("fill", Ink)), name);
        string far = string.Join(
            ", ",
            map.FarLinks.Where(link => link.From == node.Name || link.To == node.Name)
                .Select(link => link.To == node.Name ? $"from {link.From}" : $"to {link.To}")
        );
        if (
            far.Length > 0
            && notes - names - ((name.Length + 1) * LetterWidth) is > MinLetters * LetterWidth and var room
        )
            label.Add(Holding(Element("tspan", ("dx", 6), ("fill", Transfer), ("font-size", 12)), Shorten(far, room)));
        yield return label;
        yield return Holding(Element("text", ("x", notes), ("y", y + 4), ("fill", Soft), ("font-size", 12)), node.Type);
        if (hasNotes && node.WaterValue is { } value)
            yield return Holding(
                Element(
                    "text",
                    ("x", right - Margin),
                    ("y", y + 4),
                    ("fill", Soft),
                    ("font-size", 12),
                    ("text-anchor", "end")
                ),
                $"water worth {Figures.Number(value)}"
            );
    }
}
