using System.Text.Json;
using WaterSim.Cli.Tests.Clusters;

namespace WaterSim.Cli.Tests.Stored;

/// <summary>
/// What release 0.1.0 stored for each question: a finished result folder, an interrupted one, and a Redis dump that has
/// every study twice, finished and running. Never rewrite these fixtures.
/// </summary>
public sealed class StoredQuestionTests
{
    internal static readonly string Fixtures = Path.Combine(
        Repository.Root,
        "tests/WaterSim.Cli.Tests/Fixtures/format-1/questions"
    );

    public static TheoryData<string> Questions =>
        [.. Directory.GetDirectories(Fixtures).Select(folder => Path.GetFileName(folder))];

    [Theory, MemberData(nameof(Questions))]
    public void A_finished_folder_is_redrawn_with_its_answer(string question)
    {
        using var here = new Workspace();
        here.CopyFrom(Path.Combine(Fixtures, question));
        string result = here.Read("finished/result.json");

        here.Run("report", "finished").Succeeded();

        string summary = JsonSerializer.Deserialize<JsonElement>(result).GetProperty("summary").GetString()!;
        Assert.Contains(summary, System.Net.WebUtility.HtmlDecode(here.Read("finished/report.html")));
        Assert.Equal(result, here.Read("finished/result.json"));
    }

    [Fact]
    public void An_earlier_result_is_shown_with_its_release_and_left_as_it_was()
    {
        using var here = new Workspace();
        here.CopyFrom(Path.Combine(Fixtures, "search"));
        string run = here.Read("finished/run.json");

        var shown = here.Run("run", "study.yaml", "--out", "finished", "--json").Succeeded();

        Assert.Equal(here.Read("finished/result.json"), shown.Output);
        Assert.Contains("WaterSim 0.1.0", shown.Error);
        Assert.Equal(run, here.Read("finished/run.json"));
    }

    [Fact(Explicit = true)]
    public void An_earlier_result_is_replaced_on_request()
    {
        using var here = new Workspace();
        here.CopyFrom(Path.Combine(Fixtures, "search"));

        here.RunProcess("run", "study.yaml", "--out", "finished", "--overwrite").Succeeded();

        Assert.DoesNotContain("0.1.0", here.Read("finished/run.json"));
    }

    [Theory(Explicit = true), MemberData(nameof(Questions))]
    public void An_interrupted_folder_ends_as_an_unbroken_run_does(string question)
    {
        using var here = new Workspace();
        here.CopyFrom(Path.Combine(Fixtures, question));

        here.RunProcess("run", "study.yaml", "--out", "interrupted").Succeeded();
        here.RunProcess("run", "study.yaml", "--out", "unbroken").Succeeded();

        Assert.Equal(here.Read("unbroken/result.json"), here.Read("interrupted/result.json"));
    }

    [Fact(Explicit = true)]
    public void A_Redis_dump_gives_back_every_result_and_finishes_every_running_study()
    {
        using var cluster = new RealCluster("--appendonly", "no");
        var here = cluster.Here;
        here.CopyFrom(Fixtures);
        cluster.AddSilos(2);

        var studies = cluster.Run("studies", "list", "--json").Json.EnumerateArray().ToList();
        Assert.Equal(2 * Questions.Count, studies.Count);
        foreach (var study in studies)
        {
            string id = study.GetProperty("id").GetString()!;
            string question = study.GetProperty("question").GetString()!;
            cluster.Run("studies", "watch", id).Succeeded();
            cluster.Run("studies", "fetch", id, "--out", id).Succeeded();

            bool wasRunning = study.GetProperty("title").GetString() == "Interrupted";
            string expected = wasRunning
                ? here.RunProcess("run", $"{question}/study.yaml", "--set", "title=Interrupted", "--json")
                    .Succeeded()
                    .Output
                : here.Read($"{question}/finished/result.json");
            Assert.Equal(expected, here.Read($"{id}/result.json"));
        }
    }
}
