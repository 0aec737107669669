using System.Diagnostics;

namespace WaterSim.Cli.Tests;

/// <summary>What tests ask of the system about processes that they started.</summary>
internal static class Signals
{
    public static void Send(Process process, string signal)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{signal} {process.Id}"]);
        kill.WaitForExit();
    }

    /// <summary>
    /// Each as /proc writes it, such as "0100007F:2B67" for 127.0.0.1:11111. Empty where there is no /proc.
    /// </summary>
    public static List<string> ListeningPorts(Process process)
    {
        const string Listening = "0A";
        if (!OperatingSystem.IsLinux())
            return [];
        var open = new DirectoryInfo($"/proc/{process.Id}/fd")
            .GetFileSystemInfos()
            .Select(descriptor => descriptor.LinkTarget)
            .ToHashSet();
        return
        [
            .. from table in new[] { "/proc/net/tcp", "/proc/net/tcp6" }.Where(File.Exists)
            from line in File.ReadLines(table).Skip(1)
            let fields = line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            where fields[3] == Listening && open.Contains($"socket:[{fields[9]}]")
            select fields[1],
        ];
    }
}
