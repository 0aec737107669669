using System.Diagnostics;
using System.Text.Json;

namespace WaterSim.Benchmarks.Runs;

/// <summary>The installed tool, run as a user would run it, in a scratch folder.</summary>
internal sealed class Tool(string path) : IDisposable
{
    public string Path => path;

    public string Folder { get; } = Directory.CreateTempSubdirectory("watersim-").FullName;

    /// <summary>A study of <c>tests/data/studies</c>. The benchmark is run from the top of the checkout.</summary>
    public static string Study(string name) => System.IO.Path.GetFullPath($"tests/data/studies/{name}.yaml");

    public static string[] Set(params string[] settings) =>
        [.. settings.SelectMany(setting => new[] { "--set", setting })];

    public string Output(params string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(path, arguments)
            {
                WorkingDirectory = Folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        var output = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.ReadToEndAsync();
        process.WaitForExit();
        return process.ExitCode == 0 ? output.Result : throw new InvalidOperationException(errors.Result);
    }

    /// <summary>The whole process, from start to exit.</summary>
    public double Seconds(params string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        Output(arguments);
        return clock.Elapsed.TotalSeconds;
    }

    /// <summary>As the run itself reports them.</summary>
    public double SimulationSeconds(string study, params string[] options)
    {
        Output(["run", Study(study), "--out", "timed", "--overwrite", .. options]);
        return JsonElement
            .Parse(File.ReadAllText(System.IO.Path.Combine(Folder, "timed", "run.json")))
            .GetProperty("simulation_seconds")
            .GetDouble();
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
