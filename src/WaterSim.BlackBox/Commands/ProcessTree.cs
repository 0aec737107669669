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
    private const string Variable = "WATERSIM_LINEAGE";

    private readonly byte[] mark;
    private readonly int firstId;

    /// <exception cref="Win32Exception">The program cannot be started.</exception>
    public ProcessTree(ProcessStartInfo start)
    {
        string name = start.Environment[Variable] = Guid.NewGuid().ToString("N");
        mark = Encoding.ASCII.GetBytes($"{Variable}={name}");
        Founder = Process.Start(start)!;
        firstId = Founder.Id;
    }

    public Process Founder { get; }

    public void End()
    {
        Attempt(() =>
        {
            if (!Founder.HasExited)
                Founder.Kill(entireProcessTree: true);
        });
        if (!OperatingSystem.IsLinux())
            return;

        // Only younger processes are read, which spares a busy machine. One is missed if the numbers have wrapped round
        // since.
        foreach (string folder in Directory.EnumerateDirectories("/proc"))
        {
            if (int.TryParse(Path.GetFileName(folder.AsSpan()), out int id) && id > firstId)
                Attempt(() => EndIfMarked(id));
        }
    }

    private static void Attempt(Action ending)
    {
        try
        {
            ending();
        }
        catch (Exception exception)
            when (exception
                    is InvalidOperationException
                        or Win32Exception
                        or AggregateException
                        or ArgumentException
                        or IOException
                        or UnauthorizedAccessException
            )
        {
            // It ended by itself in the meantime, or is another user's.
        }
    }

    private void EndIfMarked(int id)
    {
        if (File.ReadAllBytes($"/proc/{id}/environ").AsSpan().IndexOf(mark) < 0)
            return;
        using var orphan = Process.GetProcessById(id);
        orphan.Kill();
    }
}
