using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace WaterSim.BlackBox.Commands;

/// <summary>
/// Ends a program and all that it started. A process whose parent has died is in nobody's tree,
/// so on Linux it is known by a mark in the environment that it inherited.
/// </summary>
internal sealed class ProcessTree
{
    private const string MarkVariable = "WATERSIM_LINEAGE";

    private readonly byte[] mark;
    private readonly int rootId;

    /// <exception cref="Win32Exception">The program cannot be started.</exception>
    public ProcessTree(ProcessStartInfo start)
    {
        string name = Guid.NewGuid().ToString("N");
        start.Environment[MarkVariable] = name;
        mark = Encoding.ASCII.GetBytes($"{MarkVariable}={name}");
        Root = Process.Start(start)!;
        rootId = Root.Id;
    }

    public Process Root { get; }

    public void End()
    {
        TryToEnd(() =>
        {
            if (!Root.HasExited)
                Root.Kill(entireProcessTree: true);
        });
        if (!OperatingSystem.IsLinux())
            return;

        // Only younger processes are read, which spares a busy machine. One is missed if the numbers have wrapped round
        // since.
        foreach (string folder in Directory.EnumerateDirectories("/proc"))
        {
            if (int.TryParse(Path.GetFileName(folder.AsSpan()), out int id) && id > rootId)
                TryToEnd(() => EndIfMarked(id));
        }
    }

    private static void TryToEnd(Action ending)
    {
        try
        {
            ending();
        }
        catch (Exception exception) when (IsOutOfReach(exception))
        {
            // It ended by itself in the meantime, or is another user's.
        }
    }

    private static bool IsOutOfReach(Exception exception) =>
        exception
            is InvalidOperationException
                or Win32Exception
                or AggregateException
                or ArgumentException
                or IOException
                or UnauthorizedAccessException;

    private void EndIfMarked(int id)
    {
        if (File.ReadAllBytes($"/proc/{id}/environ").AsSpan().IndexOf(mark) < 0)
            return;
        using var orphan = Process.GetProcessById(id);
        orphan.Kill();
    }
}
