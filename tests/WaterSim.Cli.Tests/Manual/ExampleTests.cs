using System.Text.RegularExpressions;

namespace WaterSim.Cli.Tests.Manual;

public sealed partial class ExampleTests
{
    // The plugin must be built first, which PackageTests does.
    public static TheoryData<string> Names => [.. Directory.GetDirectories(Path.Combine(Repository.Root, "examples")).Select(Path.GetFileName).Except(["plugin"]).OfType<string>()];

    [Theory(Explicit = true), MemberData(nameof(Names))]
    public void An_example_runs_and_its_report_stands_alone_and_fits_any_screen(string name)
    {
        if (name is "python-model" or "r-model")
            Programs.Require(name == "r-model" ? "Rscript" : "python3");
        using var here = new Workspace();
        here.Run("init", name).Succeeded();

        here.Run("run", $"{name}/{name}.yaml").Succeeded();
        string report = here.Read($"results/{name}/report.html");
        Assert.Contains("<svg", report);
        Assert.DoesNotMatch(RequestOrNonsense(), report);

        File.Delete(here.PathOf($"results/{name}/report.html"));
        here.Run("report", $"results/{name}").Succeeded();
        Assert.Equal(Timeless(report), Timeless(here.Read($"results/{name}/report.html")));

        string layout = here.PathOf($"results/{name}/layout.html");
        File.Copy(Path.Combine(Repository.Root, "tests/WaterSim.Cli.Tests/Manual/layout.html"), layout);
        Assert.Equal("none", Programs.Browse(here.Folder, new Uri(layout).AbsoluteUri).Split(["<pre id=\"faults\">", "</pre>"], StringSplitOptions.None)[1]);
    }

    private static string Timeless(string report) => report[..report.IndexOf("To repeat this", StringComparison.Ordinal)];

    [GeneratedRegex("""<script|<link[^>]*http|<img|\bsrc=|url\((?!#)|\bNaN\b|Infinity""")]
    private static partial Regex RequestOrNonsense();
}
