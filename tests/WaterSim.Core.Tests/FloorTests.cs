using System.Xml.Linq;

namespace WaterSim.Core.Tests;

public sealed class FloorTests
{
    private static readonly Dictionary<string, int> Floors = new()
    {
        ["WaterSim.Core"] = 0,
        ["WaterSim.Hydrology"] = 1,
        ["WaterSim.Experiments"] = 1,
        ["WaterSim.Network"] = 2,
        ["WaterSim.Ecosystem"] = 2,
        ["WaterSim.BlackBox"] = 2,
        ["WaterSim.Studies"] = 3,
        ["WaterSim.Reports"] = 4,
        ["WaterSim.Cluster"] = 5,
        ["WaterSim.Cli"] = 6,
    };

    public static TheoryData<string> Projects =>
        [.. Directory.GetDirectories(Path.Combine(Repository.Root, "src")).Select(folder => Path.GetFileName(folder))];

    [Theory, MemberData(nameof(Projects))]
    public void A_project_references_only_lower_floors(string project)
    {
        Assert.Contains(project, Floors);
        Assert.All(References(project, "ProjectReference"), path =>
            Assert.True(Floors[Path.GetFileNameWithoutExtension(path)] < Floors[project], path)
        );
    }

    [Theory, MemberData(nameof(Projects))]
    public void Orleans_stays_on_the_cluster_floor_and_the_oracle_in_tests(string project)
    {
        string[] packages = References(project, "PackageReference");
        Assert.Equal(project == "WaterSim.Cluster", packages.Any(package => package.Contains("Orleans")));
        Assert.DoesNotContain("Google.OrTools", packages);
    }

    private static string[] References(string project, string kind) =>
        [
            .. XDocument
                .Load(Path.Combine(Repository.Root, "src", project, $"{project}.csproj"))
                .Descendants(kind)
                .Select(item => item.Attribute("Include")!.Value),
        ];
}
