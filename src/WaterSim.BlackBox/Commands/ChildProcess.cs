using System.Collections.Concurrent;
using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using WaterSim.Core.Input;

namespace WaterSim.BlackBox.Commands;

/// <summary>
/// A user's program, spoken to in lines. Disposing it ends it and all that it started; so does our own exit.
/// </summary>
internal sealed class ChildProcess : IDisposable
{
    public const int LongestLine = 1 << 20;

    private const int ErrorsKept = 2_000;
    private static readonly TimeSpan Farewell = TimeSpan.FromMilliseconds(500);
    private static readonly ConcurrentDictionary<ProcessTree, bool> Running = Track();

    private readonly ProcessTree lineage;
    private readonly Process process;
    private readonly StringBuilder errors = new();
    private readonly Task draining;
    private readonly char[] buffer = new char[4096];
    private int next,
        end;

    /// <exception cref="InputException">There is no such program.</exception>
    public ChildProcess(IReadOnlyList<string> command, string folder, Location? where)
    {
        // A list of arguments goes straight to the program. Windows would run a batch file through its shell, so those
        // are refused by the reader.
        string program = command[0].AsSpan().ContainsAny('/', '\\') ? Path.GetFullPath(command[0], folder) : command[0];
        var start = new ProcessStartInfo(program, command.Skip(1))
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(false),
            StandardOutputEncoding = Encoding.UTF8,
        };
        try
        {
            lineage = new ProcessTree(start);
        }
        catch (Win32Exception exception)
        {
            throw new InputException(
                where,
                $"\"{command[0]}\" cannot be started: {new Win32Exception(exception.NativeErrorCode).Message}.",
                "Install it, or give its path. For a script, name its interpreter first."
            );
        }

        (process, Running[lineage]) = (lineage.Founder, true);
        draining = DrainErrorsAsync();
        _ = EndOnCrashAsync();
    }

    public void Send(string line) => Tell(input => input.Write(line + "\n"));

    public void EndInput() => Tell(input => input.Close());

    /// <summary>The next line that is not blank; null at the end of the output.</summary>
    /// <exception cref="OperationCanceledException">The deadline passed.</exception>
    /// <exception cref="InvalidDataException">The line is past the limit.</exception>
    public string? ReadLine(CancellationToken deadline)
    {
        var line = new StringBuilder();
        while (true)
        {
            if (next == end)
                (next, end) = (
                    0,
                    process
                        .StandardOutput.ReadAsync(buffer, deadline)
                        .AsTask()
                        .WaitAsync(deadline)
                        .GetAwaiter()
                        .GetResult()
                );
            var rest = buffer.AsSpan(next..end);
            int newline = rest.IndexOf('\n');
            line.Append(newline < 0 ? rest : rest[..newline]);
            next = newline < 0 ? end : next + newline + 1;
            if (line.Length > LongestLine)
                throw new InvalidDataException($"it wrote a line of more than {LongestLine:N0} characters");
            if (newline < 0 && end > 0)
                continue;
            if (line.ToString().Trim() is { Length: > 0 } text)
                return text;
            if (end == 0)
                return null;
        }
    }

    /// <exception cref="OperationCanceledException">The deadline passed.</exception>
    public int WaitForExit(CancellationToken deadline)
    {
        process.WaitForExitAsync(deadline).GetAwaiter().GetResult();
        return process.ExitCode;
    }

    /// <summary>Ends the program now, and returns the last of what it wrote to standard error.</summary>
    public string Abort()
    {
        lineage.End();
        draining.Wait(Farewell);
        lock (errors)
            return errors.ToString().Trim();
    }

    public void Dispose()
    {
        // The end of its input is its cue to tidy up and leave.
        EndInput();
        process.WaitForExit(Farewell);
        lineage.End();
        Running.TryRemove(lineage, out _);
        process.Dispose();
    }

    private static ConcurrentDictionary<ProcessTree, bool> Track()
    {
        AppDomain.CurrentDomain.ProcessExit += (_, _) => Running.Keys.ToList().ForEach(running => running.End());
        return [];
    }

    private void Tell(Action<StreamWriter> write)
    {
        try
        {
            write(process.StandardInput);
        }
        catch (IOException)
        {
            // The program is not listening. Reading from it will say why.
        }
    }

    // Otherwise a child of a crashed program would hold its output open, and the crash would pass for a hang.
    private async Task EndOnCrashAsync()
    {
        await process.WaitForExitAsync().ConfigureAwait(false);
        if (process.ExitCode != 0)
            lineage.End();
    }

    private async Task DrainErrorsAsync()
    {
        var chunk = new char[1024];
        for (int read; (read = await process.StandardError.ReadAsync(chunk).ConfigureAwait(false)) > 0; )
        {
            lock (errors)
                errors.Append(chunk, 0, read).Remove(0, Math.Max(0, errors.Length - ErrorsKept));
        }
    }
}
