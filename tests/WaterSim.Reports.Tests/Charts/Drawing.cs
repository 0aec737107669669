using System.Xml.Linq;

namespace WaterSim.Reports.Tests.Charts;

/// <summary>A chart's SVG, read back. Positions are in pixels from the top left.</summary>
internal sealed class Drawing(string svg)
{
    public const string Blue = "rgb(0,114,178)";
    public const string Vermilion = "rgb(213,94,0)";

    private readonly XElement root = XElement.Parse(svg);

    public IEnumerable<string> Labels => All("text").Select(text => text.Value);

    public double[] ViewBox => Numbers(root, "viewBox");

    public IEnumerable<XElement> All(string tag) => root.Descendants().Where(element => element.Name.LocalName == tag);

    public IEnumerable<XElement> All(string tag, string colour) =>
        All(tag).Where(element => element.Attribute("style")?.Value.Contains(colour) == true);

    /// <summary>The points of each line of a colour.</summary>
    public List<(double X, double Y)[]> Lines(string colour) => [.. All("polyline", colour).Select(PointsOf)];

    public List<(double X, double Y)> Dots(string colour) =>
        [.. All("ellipse", colour).Select(dot => (Number(dot, "cx"), Number(dot, "cy")))];

    public static double Number(XElement element, string attribute) => Numbers(element, attribute).Single();

    public static (double X, double Y)[] PointsOf(XElement shape) =>
        [.. Numbers(shape, "points").Chunk(2).Select(pair => (pair[0], pair[1]))];

    private static double[] Numbers(XElement element, string attribute) =>
        [
            .. element
                .Attribute(attribute)!
                .Value.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries)
                .Select(double.Parse),
        ];
}
