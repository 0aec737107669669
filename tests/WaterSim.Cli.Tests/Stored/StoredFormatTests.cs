using System.Text.Json;
using WaterSim.Cli.Tests.Clusters;

namespace WaterSim.Cli.Tests.Stored;

/// <summary>
/// What each format's first release stored, which every later one must open. Never rewrite a fixture: add a folder for
/// the new format. Each has a finished Nile study, and one that was stopped in its second stage.
/// </summary>
public sealed class StoredFormatTests
{
    private static readonly string Fixtures = Path.Combine(Repository.Root, "tests", "WaterSim.Cli.Tests", "Fixtures");

    public static TheoryData<string> Formats =>
        [.. Directory.GetDirectories(Fixtures).Select(folder => Path.GetFileName(folder))];

    [Theory, MemberData(nameof(Formats))]
    public void A_result_folder_is_redrawn_and_left_as_it_was(string format)
    {
        using var here = new Workspace();
        here.CopyFrom(Path.Combine(Fixtures, format));
        string[] kept = ["finished/result.json", "finished/run.json", "finished/series.csv"];

        here.Run("report", "finished").Succeeded();

        Assert.All(["medium", "very-large", "Storage over time", "95% probability"], part =>
            Assert.Contains(part, here.Read("finished/report.html"))
        );
        Assert.All(kept, name => Assert.Equal(File.ReadAllText(Path.Combine(Fixtures, format, name)), here.Read(name)));
    }

    [Fact]
    public void A_result_folder_of_a_later_format_is_refused_and_untouched()
    {
        using var here = new Workspace();
        here.CopyFrom(Path.Combine(Fixtures, "format-1"));
        here.Write(
            "finished/result.json",
            here.Read("finished/result.json").Replace("\"format\": 1", "\"format\": 99")
        );

        here.Run("report", "finished").Refused("format 99", "later WaterSim");
        Assert.False(File.Exists(here.PathOf("finished/report.html")));
    }

    [Theory(Explicit = true), MemberData(nameof(Formats))]
    public void A_Redis_dump_gives_back_its_result_and_finishes_its_running_study(string format)
    {
        using var cluster = new RealCluster("--appendonly", "no");
        cluster.Here.CopyFrom(Path.Combine(Fixtures, format));
        cluster.AddSilos();

        var studies = cluster
            .Run("studies", "list", "--json")
            .Json.EnumerateArray()
            .Select(study => study.GetProperty("id").GetString()!)
            .ToList();
        cluster.Run("studies", "fetch", studies[0], "--out", "fetched").Succeeded();
        Assert.Equal(cluster.Here.Read("finished/result.json"), cluster.Here.Read("fetched/result.json"));

        JsonElement resumed = cluster.Run("studies", "watch", studies[1], "--json").Json;
        Assert.StartsWith("Choose \"medium\"", resumed.GetProperty("summary").GetString());
    }
}
