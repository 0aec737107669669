using System.Diagnostics;
using System.Text.Json;

namespace WaterSim.Cli.Tests;

/// <summary>How a command ended, and what it wrote.</summary>
internal sealed record Ran(int Status, string Output, string Error)
{
    /// <summary>Only keeps a broken test from hanging.</summary>
    public static readonly TimeSpan MaxWait = TimeSpan.FromMinutes(4);

    /// <summary>Standard output as one JSON document, from a command that succeeded.</summary>
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Succeeded().Output);

    public static Ran Await(Process process)
    {
        var output = process.StandardOutput.ReadToEndAsync();
        var error = process.StandardError.ReadToEndAsync();
        Assert.True(process.WaitForExit(MaxWait), "The tool hung.");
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
