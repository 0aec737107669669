using System.Diagnostics;

namespace WaterSim.Cli.Tests;

/// <summary>Other programs that tests use. A test skips, visibly, if its program is not installed.</summary>
internal static class Programs
{
    public static void Require(string program) =>
        Assert.SkipUnless(
            (Environment.GetEnvironmentVariable("PATH") ?? "")
                .Split(Path.PathSeparator)
                .Any(folder => File.Exists(Path.Combine(folder, program))),
            $"{program} is not installed."
        );

    public static Ran Run(string folder, string program, params string[] arguments)
    {
        Require(program);
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments)
            {
                WorkingDirectory = folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        return Ran.Await(process);
    }

    /// <summary>A page's document after Chromium has run its scripts.</summary>
    public static string Browse(string folder, string address)
    {
        // Chromium will not start as root with its sandbox on.
        string[] sandbox = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        return Run(
                folder,
                "chromium",
                [
                    "--headless",
                    "--disable-gpu",
                    "--disable-quic",
                    "--no-first-run",
                    "--disable-background-networking",
                    "--disable-component-update",
                    "--disable-sync",
                    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                    $"--user-data-dir={Path.Combine(folder, $"chromium-{Guid.NewGuid()}")}",
                    "--allow-file-access-from-files",
                    "--virtual-time-budget=2500",
                    "--dump-dom",
                    .. sandbox,
                    address,
                ]
            )
            .Succeeded()
            .Output;
    }
}
