using System.Xml.Linq;
using WaterSim.Reports.Pages;

namespace WaterSim.Reports.Tests;

/// <summary>Reads a page back with the framework's XML parser, which refuses any stray markup.</summary>
internal static class Html
{
    public static XElement MainOf(Page page)
    {
        string html = PageRenderer.Render(page);
        return XElement.Parse(html[html.IndexOf("<main>")..html.IndexOf("</body>")]);
    }

    /// <summary>One block, without the page's title and lead.</summary>
    public static XElement Of(Block block) => new("block", MainOf(new Page("", "", [block])).Elements().Skip(2));

    public static string? Class(this XElement element) => element.Attribute("class")?.Value;
}
