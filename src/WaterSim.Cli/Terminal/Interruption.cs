using System.Runtime.InteropServices;

namespace WaterSim.Cli.Terminal;

/// <summary>
/// Turns Ctrl-C and SIGTERM into cancellation. A second signal, or a command that does not stop in time, ends the
/// process.
/// </summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interruption()
    {
        var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle);
        var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle);
        registrations = [interrupt, terminate];
    }

    /// <summary>How long a command has to stop by itself.</summary>
    public static TimeSpan Grace { get; set; } = TimeSpan.FromSeconds(5);

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        foreach (var registration in registrations)
            registration.Dispose();
        source.Dispose();
    }

    private void Handle(PosixSignalContext signal)
    {
        signal.Cancel = true;
        bool isSecond = source.IsCancellationRequested;
        _ = ExitAfterAsync(isSecond ? TimeSpan.Zero : Grace);
        _ = source.CancelAsync();
    }

    private static async Task ExitAfterAsync(TimeSpan delay)
    {
        // Never on the signal's own thread, which must return.
        await Task.Delay(delay).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        Environment.Exit(ExitStatus.Interrupted);
    }
}
