using System.Text.RegularExpressions;
using WaterSim.Cli.Tests.Recorded;

namespace WaterSim.Cli.Tests.Manual;

public sealed partial class ExampleTests
{
    // The plugin must be built first, which PackageTests does.
    public static TheoryData<string> Names =>
        [
            .. Directory
                .GetDirectories(Path.Combine(Repository.Root, "examples"))
                .Select(Path.GetFileName)
                .Except(["plugin"])
                .OfType<string>(),
        ];

    [Theory(Explicit = true), MemberData(nameof(Names))]
    public async Task An_example_gives_its_recorded_result_and_a_report_that_stands_alone_and_fits_any_screen(
        string name
    )
    {
        if (name is "python-model" or "r-model")
            Programs.Require(name == "r-model" ? "Rscript" : "python3");
        using var here = new Workspace();
        here.Run("init", name).Succeeded();

        here.RunProcess("run", $"{name}/{name}.yaml").Succeeded();
        string report = here.Read($"results/{name}/report.html");
        Assert.Contains("<svg", report);
        Assert.DoesNotMatch(RequestOrNonsense(), report);

        // Python's and R's random numbers may change with their versions.
        if (name is not ("python-model" or "r-model"))
            await RecordedResult.VerifyAsync($"example-{name}", here.PathOf($"results/{name}"));

        File.Delete(here.PathOf($"results/{name}/report.html"));
        here.Run("report", $"results/{name}").Succeeded();
        Assert.Equal(
            RecordedResult.WithoutTimes(report),
            RecordedResult.WithoutTimes(here.Read($"results/{name}/report.html"))
        );

        string layout = here.PathOf($"results/{name}/layout.html");
        File.Copy(Path.Combine(Repository.Root, "tests/WaterSim.Cli.Tests/Manual/layout.html"), layout);
        Assert.Equal(
            "none",
            Programs
                .Browse(here.Folder, new Uri(layout).AbsoluteUri)
                .Split(["<pre id=\"faults\">", "</pre>"], StringSplitOptions.None)[1]
        );
    }

    [GeneratedRegex("""<script|<link[^>]*http|<img|\bsrc=|url\((?!#)|\bNaN\b|Infinity""")]
    private static partial Regex RequestOrNonsense();
}
