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
    private const int MaxErrorLettersKept = 2_000;

    private static readonly TimeSpan TimeToExit = TimeSpan.FromMilliseconds(500);
    private static readonly ConcurrentDictionary<ProcessTree, bool> Running = [];

    private readonly ProcessTree tree;
    private readonly Process process;
    private readonly OutputLineReader output;
    private readonly StringBuilder errors = new();
    private readonly Task readingErrors;

    static ChildProcess() => AppDomain.CurrentDomain.ProcessExit += (_, _) => EndAll();

    /// <exception cref="InputException">There is no such program.</exception>
    public ChildProcess(IReadOnlyList<string> command, string folder, Location? where)
    {
        tree = Start(command, folder, where);
        Running[tree] = true;
        process = tree.Root;
        output = new OutputLineReader(process.StandardOutput);
        readingErrors = ReadErrorsAsync();
        _ = EndOnCrashAsync();
    }

    public void Send(string line) => UseInput(input => input.Write(line + "\n"));

    public void EndInput() => UseInput(input => input.Close());

    /// <inheritdoc cref="OutputLineReader.Next"/>
    public string? ReadLine(CancellationToken deadline) => output.Next(deadline);

    /// <exception cref="OperationCanceledException">The deadline passed.</exception>
    public int WaitForExit(CancellationToken deadline)
    {
        process.WaitForExitAsync(deadline).GetAwaiter().GetResult();
        return process.ExitCode;
    }

    /// <summary>Ends the program now, and returns the last of what it wrote to standard error.</summary>
    public string Abort()
    {
        tree.End();
        readingErrors.Wait(TimeToExit);
        lock (errors)
            return errors.ToString().Trim();
    }

    public void Dispose()
    {
        // The end of its input is its cue to tidy up and leave.
        EndInput();
        process.WaitForExit(TimeToExit);
        tree.End();
        Running.TryRemove(tree, out _);
        process.Dispose();
    }

    private static ProcessTree Start(IReadOnlyList<string> command, string folder, Location? where)
    {
        bool isPath = command[0].AsSpan().ContainsAny('/', '\\');
        string program = isPath ? Path.GetFullPath(command[0], folder) : command[0];

        // A list of arguments goes straight to the program. Windows would run a batch file through its shell, so those
        // are refused by the reader.
        var start = new ProcessStartInfo(program, command.Skip(1))
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
            StandardOutputEncoding = Encoding.UTF8,
        };
        try
        {
            return new ProcessTree(start);
        }
        catch (Win32Exception exception)
        {
            // The system's own words, without the paths that .NET adds.
            string cause = new Win32Exception(exception.NativeErrorCode).Message;
            throw new InputException(
                where,
                $"\"{command[0]}\" cannot be started: {cause}.",
                "Install it, or give its path. For a script, name its interpreter first."
            );
        }
    }

    private static void EndAll()
    {
        foreach (var running in Running.Keys)
            running.End();
    }

    private void UseInput(Action<StreamWriter> use)
    {
        try
        {
            use(process.StandardInput);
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
            tree.End();
    }

    private async Task ReadErrorsAsync()
    {
        var chunk = new char[1024];
        while (true)
        {
            int count = await process.StandardError.ReadAsync(chunk).ConfigureAwait(false);
            if (count == 0)
                return;

            lock (errors)
            {
                errors.Append(chunk, 0, count);
                errors.Remove(0, Math.Max(0, errors.Length - MaxErrorLettersKept));
            }
        }
    }
}
