using System.IO.Compression;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace WaterSim.Cli.Tests.Packages;

/// <summary>
/// Uses the packages as someone outside the checkout would. They come from "dotnet pack -o artifacts".
/// </summary>
public sealed partial class PackageTests : IDisposable
{
    private static readonly string Packages = Path.Combine(Repository.Root, "artifacts");

    private readonly Workspace here = new();

    public PackageTests() => Assert.SkipUnless(Directory.Exists(Packages), "Run \"dotnet pack -o artifacts\" first.");

    [Fact(Explicit = true)]
    public void The_installed_tool_runs_the_Nile_study_and_optimises_a_plugin()
    {
        here.Write(
            "nuget.config",
            $"""<configuration><packageSources><clear /><add key="local" value="{Packages}" /></packageSources></configuration>"""
        );
        Dotnet("tool", "install", "WaterSim", "--tool-path", "tools", "--no-cache");
        File.Delete(here.PathOf("nuget.config"));

        Tool("init", "nile");
        Assert.Equal(
            "medium",
            Tool("run", "nile/nile.yaml", "--json").Json.GetProperty("answer").GetProperty("best").GetString()
        );

        Tool("init", "plugin");
        Dotnet(["build", "plugin", "-c", "Release", "-o", "plugin/bin", .. Sources]);
        var optimum = Tool("run", "plugin/plugin.yaml", "--json").Json.GetProperty("answer").GetProperty("value");
        var grid = Tool(
            "run",
            "plugin/plugin.yaml",
            "--json",
            "--set",
            "optimize=null",
            "--set",
            "simulate={replications: 2000, common_random_numbers: true}",
            "--set",
            "alternatives.grid.hedge={from: 0, to: 200, step: 10}"
        );

        var least = grid
            .Json.GetProperty("alternatives")
            .EnumerateArray()
            .Select(alternative => alternative.GetProperty("outputs").GetProperty("loss"))
            .MinBy(Mean);
        Assert.Equal(Mean(least), Mean(optimum), tolerance: 1.5 * (HalfWidth(least) + HalfWidth(optimum)));

        static double Mean(JsonElement estimate) => estimate.GetProperty("mean").GetDouble();
        static double HalfWidth(JsonElement estimate) => estimate.GetProperty("half_width").GetDouble();
    }

    [Fact(Explicit = true)]
    public void The_manuals_program_selects_with_the_library_alone()
    {
        string page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "library.md"));
        here.Write(
            "tanks/Program.cs",
            Block().Matches(page).First(block => block.Groups[1].Value == "csharp").Groups[2].Value
        );
        here.Write(
            "tanks/tanks.csproj",
            Block().Matches(page).First(block => block.Groups[1].Value == "xml").Groups[2].Value
        );

        Dotnet(["build", "tanks", "-o", "built", .. Sources]);

        // The page works out that 110 is best.
        Assert.StartsWith("Build 110", Dotnet("built/tanks.dll").Output);
        Assert.Empty(Directory.GetFiles(here.PathOf("built"), "Orleans*"));
        using var package = ZipFile.OpenRead(Directory.GetFiles(Packages, "WaterSim.Experiments.*.nupkg").Single());
        Assert.Contains(package.Entries, entry => entry.Name == "WaterSim.Experiments.xml");
    }

    public void Dispose() => here.Dispose();

    // A folder of its own, since NuGet's cache would keep an older package of the same version.
    private string[] Sources =>
        [
            $"-p:RestoreAdditionalProjectSources={Packages}",
            $"-p:RestorePackagesPath={here.PathOf("restored")}",
            "--disable-build-servers",
        ];

    private Ran Dotnet(params string[] arguments) => Programs.Run(here.Folder, "dotnet", arguments).Succeeded();

    private Ran Tool(params string[] arguments) =>
        Programs.Run(here.Folder, here.PathOf("tools/watersim"), arguments).Succeeded();

    [GeneratedRegex(@"```(\w+)\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();
}
