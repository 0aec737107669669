using System.Xml.Linq;
using WaterSim.Network.Report;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Results;

namespace WaterSim.Network.Tests.Report;

public sealed class NetworkSectionTests
{
    [Theory]
    [InlineData("studies/bench-7.yaml")]
    [InlineData("studies/bench-301.yaml")]
    [InlineData("basins/loops.yaml")]
    public void The_diagram_names_every_node_at_phone_width_and_no_line_runs_through_one(string study)
    {
        var network = Result(study).Model.DetailsAs<NetworkDetails>();

        var map = new StripMap(network.Nodes, network.Links, []);
        var drawing = XElement.Parse(NetworkDiagram.Of(network).NarrowSvg!);

        Assert.StartsWith("0 0 340 ", drawing.Attribute("viewBox")!.Value);
        Assert.Subset(
            drawing.DescendantNodes().OfType<XText>().Select(text => text.Value).ToHashSet(),
            network.Nodes.Select(node => node.Name).ToHashSet()
        );
        Assert.Equal(network.Links.Count, map.Paths.Count + map.FarLinks.Count);
        Assert.All(map.Paths, path =>
            Assert.DoesNotContain(path.Column, map.Columns.Take(path.Bottom).Skip(path.Top + 1))
        );
    }

    [Fact]
    public void The_balance_shows_all_that_enters_leaving_again()
    {
        var balance = new NetworkSection().Blocks(Result("basins/loops.yaml"), ranking: []).OfType<Table>().First();

        Assert.Equal(
            100,
            balance.Rows.Skip(balance.HighlightedRow!.Value + 1).Sum(row => double.Parse(row[2].TrimEnd('%'))),
            0.25
        );
        Assert.Contains(balance.Rows, row => row[0] == "Evaporated");
    }

    private static StudyResult Result(string study) =>
        Registry.Reader.Load(Repository.Data(study), ["model.years=3", "simulate.replications=2"]).Answer();
}
