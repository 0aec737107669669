namespace WaterSim.Studies.Results;

/// <summary>
/// <c>run.json</c>: all that may vary between runs of one study. After a resume, the times and steps cover the resumed
/// part alone.
/// </summary>
/// <param name="SimulationSeconds">From the first replication's start to the last one's end.</param>
/// <param name="Steps">Model time steps, warm-up included.</param>
/// <param name="Study">The study's identity, by which a folder is known to hold it.</param>
/// <param name="File">The name of the study's file.</param>
/// <param name="Settings">Each <c>--set</c>.</param>
internal sealed record RunRecord(
    double Seconds,
    double SimulationSeconds,
    long Steps,
    int Silos,
    string Version,
    string Study,
    string File,
    IReadOnlyList<string> Settings
)
{
    /// <summary>The tables of the answer that were written beside the usual files.</summary>
    public IReadOnlyList<string> Tables { get; init; } = [];
}
