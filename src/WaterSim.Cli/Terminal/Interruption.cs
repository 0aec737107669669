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

    public Interruption() =>
        registrations = [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle),
        ];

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
        _ = Task.Delay(source.IsCancellationRequested ? TimeSpan.Zero : Grace)
            .ContinueWith(_ => Environment.Exit(ExitStatus.Interrupted), TaskScheduler.Default);
        _ = source.CancelAsync();
    }
}
