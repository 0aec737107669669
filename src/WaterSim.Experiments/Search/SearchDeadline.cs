using System.Text.Json.Serialization;

namespace WaterSim.Experiments.Search;

/// <summary>A search's budget in seconds: how much of it is spent, and how fast the model has been.</summary>
internal sealed record SearchDeadline(double Seconds)
{
    // The share of the budget to spend on timing the model, and the share of the rest to plan for.
    private const double TimingShare = 0.1;
    private const double PlannedShare = 0.9;

    // Each candidate costs a message, whatever the length of its run.
    private const double SecondsPerCandidate = 2e-3;

    private const double MinSecondsPerRound = 1e-6;

    public double SecondsSpent { get; init; }

    /// <summary>In the latest round.</summary>
    public double YearsPerSecond { get; init; }

    [JsonIgnore]
    public bool HasPassed => SecondsSpent > Seconds;

    [JsonIgnore]
    public bool HasTimedEnough => SecondsSpent > TimingShare * Seconds;

    /// <summary>The simulated years to plan for.</summary>
    [JsonIgnore]
    public double YearsLeft => SecondsToPlan * YearsPerSecond;

    /// <summary>The most candidates that can still be sent out.</summary>
    [JsonIgnore]
    public double MaxCandidates => SecondsToPlan / SecondsPerCandidate;

    private double SecondsToPlan => Math.Max(0, Seconds - SecondsSpent) * PlannedShare;

    /// <summary>After a round that simulated so many years.</summary>
    public SearchDeadline After(double years, TimeSpan elapsed) =>
        this with
        {
            SecondsSpent = SecondsSpent + elapsed.TotalSeconds,
            YearsPerSecond = years / Math.Max(elapsed.TotalSeconds, MinSecondsPerRound),
        };

    /// <summary>Whether so many more simulated years would overrun it.</summary>
    public bool WouldPass(double years) => SecondsSpent + (years / YearsPerSecond) > Seconds;
}
