using System.Diagnostics;
using System.Text.Json;

namespace WaterSim.Cli.Tests;

/// <summary>An empty folder in which to run the built tool as a user would.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly List<Process> started = [];

    public string Folder { get; } = Directory.CreateTempSubdirectory("watersim-").FullName;

    public Dictionary<string, string> Environment { get; } = [];

    public string PathOf(string name) => Path.Combine(Folder, name);

    /// <summary>Writes a file and returns its name.</summary>
    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllText(PathOf(name), text);
        return name;
    }

    public string Read(string name) => File.ReadAllText(PathOf(name));

    /// <summary>Copies in all that a folder holds.</summary>
    public void CopyFrom(string folder)
    {
        foreach (string file in Directory.GetFiles(folder, "*", SearchOption.AllDirectories))
        {
            string copy = PathOf(Path.GetRelativePath(folder, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }
    }

    /// <summary>Starts the tool, with its output still to be read. It is killed with the workspace.</summary>
    public Process Start(params string[] arguments)
    {
        var start = new ProcessStartInfo(
            Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "watersim.exe" : "watersim"),
            arguments
        )
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in Environment)
            start.Environment[name] = value;
        started.Add(Process.Start(start)!);
        return started[^1];
    }

    public Ran Run(params string[] arguments) => Ran.Await(Start(arguments));

    public void Dispose()
    {
        foreach (var process in started)
        {
            process.Kill(entireProcessTree: true);
            process.WaitForExit();
            process.Dispose();
        }

        Directory.Delete(Folder, recursive: true);
    }
}

internal sealed record Ran(int Status, string Output, string Error)
{
    /// <summary>Standard output as one JSON document, from a command that succeeded.</summary>
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Succeeded().Output);

    public static Ran Await(Process process)
    {
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        Assert.True(process.WaitForExit(TimeSpan.FromMinutes(4)), "The tool hung.");
        return new Ran(process.ExitCode, output.GetAwaiter().GetResult(), error.GetAwaiter().GetResult());
    }

    public Ran Succeeded()
    {
        Assert.True(Status == 0, $"Exit status {Status}:\n{Output}{Error}");
        return this;
    }

    /// <summary>Asserts a refusal of bad input that says each of these things.</summary>
    public void Refused(params string[] fragments)
    {
        Assert.True(Status == 2, $"Exit status {Status}:\n{Error}");
        Assert.DoesNotContain("   at ", Error);
        Assert.All(fragments, fragment => Assert.Contains(fragment, Error));
    }
}
