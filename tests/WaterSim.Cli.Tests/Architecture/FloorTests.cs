using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Runtime.CompilerServices;
using System.Xml.Linq;

namespace WaterSim.Cli.Tests.Architecture;

/// <summary>Holds the layout that <c>docs/architecture.md</c> draws.</summary>
public sealed class FloorTests
{
    private static readonly Dictionary<string, int> Floors = new()
    {
        ["WaterSim.Core"] = 0,
        ["WaterSim.Documents"] = 1,
        ["WaterSim.Experiments"] = 1,
        ["WaterSim.Hydrology"] = 1,
        ["WaterSim.Reports"] = 1,
        ["WaterSim.Studies"] = 2,
        ["WaterSim.Inflows"] = 3,
        ["WaterSim.BlackBox"] = 4,
        ["WaterSim.Network"] = 4,
        ["WaterSim.Questions"] = 4,
        ["WaterSim.Ecosystem"] = 5,
        ["WaterSim.Pywr"] = 5,
        ["WaterSim.Cluster"] = 6,
        ["WaterSim.Cli"] = 7,
    };

    // The workings of a project, which it may change without looking at any other.
    private static readonly string[] PrivateNamespaces =
    [
        "WaterSim.Cluster.Dispatching",
        "WaterSim.Cluster.Workers",
        "WaterSim.Ecosystem.Markets",
        "WaterSim.Network.Accounts",
        "WaterSim.Network.Allocation",
        "WaterSim.Network.Checks",
        "WaterSim.Network.Compiler",
        "WaterSim.Pywr.Nodes",
        "WaterSim.Pywr.Parameters",
        "WaterSim.Pywr.Reading",
        "WaterSim.Pywr.Writing",
    ];

    public static TheoryData<string> Projects =>
        [
            .. Directory
                .GetDirectories(Path.Combine(Repository.Root, "src"), "WaterSim.*")
                .Select(folder => Path.GetFileName(folder)),
        ];

    [Theory, MemberData(nameof(Projects))]
    public void A_project_references_only_lower_floors(string project)
    {
        var referenced = Items(project, "ProjectReference").Select(path => Path.GetFileNameWithoutExtension(path));

        Assert.Contains(project, Floors);
        Assert.All(referenced, other => Assert.True(Floors[other] < Floors[project], other));
    }

    [Theory, MemberData(nameof(Projects))]
    public void Orleans_stays_on_the_cluster_floor_and_the_oracle_in_tests(string project)
    {
        string[] packages = Items(project, "PackageReference");

        Assert.Equal(project == "WaterSim.Cluster", packages.Any(package => package.Contains("Orleans")));
        Assert.DoesNotContain("Google.OrTools", packages);
    }

    [Theory, MemberData(nameof(Projects))]
    public void A_project_shows_its_internals_only_to_those_that_use_it(string project)
    {
        var friends = AssemblyOf(project)
            .GetCustomAttributes<InternalsVisibleToAttribute>()
            .Select(friend => friend.AssemblyName)
            .Where(name => !name.EndsWith(".Tests") && name != "WaterSim.Benchmarks");

        Assert.All(friends, friend =>
            Assert.Contains(Assembly.Load(friend).GetReferencedAssemblies(), used => used.Name == project)
        );
    }

    [Theory, MemberData(nameof(Projects))]
    public void No_project_reaches_into_the_workings_of_another(string project)
    {
        using var image = new PEReader(File.OpenRead(AssemblyOf(project).Location));
        var metadata = image.GetMetadataReader();

        var reached = metadata
            .TypeReferences.Select(metadata.GetTypeReference)
            .Where(type => PrivateNamespaces.Contains(metadata.GetString(type.Namespace)))
            .Select(type => metadata.GetString(type.Name));

        Assert.Empty(reached);
    }

    private static Assembly AssemblyOf(string project) =>
        Assembly.Load(project == "WaterSim.Cli" ? "watersim" : project);

    private static string[] Items(string project, string kind)
    {
        var file = XDocument.Load(Path.Combine(Repository.Root, "src", project, $"{project}.csproj"));
        return [.. file.Descendants(kind).Select(item => item.Attribute("Include")!.Value)];
    }
}
