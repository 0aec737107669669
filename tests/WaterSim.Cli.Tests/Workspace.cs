using System.Diagnostics;

namespace WaterSim.Cli.Tests;

/// <summary>An empty folder in which to run the tool as a user would.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly List<Process> started = [];

    public string Folder { get; } = Directory.CreateTempSubdirectory("watersim-").FullName;

    /// <summary>Variables for the processes that it starts.</summary>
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

    /// <summary>Runs a command line in this process, which is far quicker.</summary>
    public Ran Run(params string[] arguments)
    {
        Assert.True(Environment.Count == 0, "Only a process of its own can be given variables.");
        return InProcessTool.Run(Folder, arguments);
    }

    /// <summary>Runs the built tool: for long work, and for what only a whole process shows.</summary>
    public Ran RunProcess(params string[] arguments) => Ran.Await(Start(arguments));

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
