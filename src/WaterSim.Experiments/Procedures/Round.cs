using WaterSim.Core.Input;
using WaterSim.Experiments.Inference;

namespace WaterSim.Experiments.Procedures;

/// <summary>Work that can all be done at once, with what to show while it is.</summary>
/// <param name="Stage">The stage's name for people, such as "first stage". Traces have a span for each.</param>
internal sealed record Round(string Stage, IReadOnlyList<Work> Work)
{
    /// <summary>Model steps expected in later rounds, where that is known.</summary>
    public double LaterSteps { get; init; }

    /// <summary>The few alternatives now ahead.</summary>
    public IReadOnlyList<LeadingAlternative> Leaders { get; init; } = [];

    /// <summary>The objective's running estimate, for an optimisation.</summary>
    public double? Objective { get; init; }

    /// <summary>
    /// Says what to change so that this round would take the given share of its time. Shown before a round of hours.
    /// </summary>
    public Func<double, string>? Shorten { get; init; }

    /// <summary>A <see cref="Shorten"/> for work that falls as the square of a study key's value rises.</summary>
    public static Func<double, string> ShortenByRaising(string key, double value) =>
        share =>
        {
            double raised = Rounding.ToDigits(value / Math.Sqrt(share), 2);
            return $"Raise \"{key}\" from {Figures.Number(value)} to {Figures.Number(raised)}.";
        };
}

/// <summary>An alternative's objective so far, for the progress display.</summary>
internal sealed record LeadingAlternative(int Alternative, double Mean, double? HalfWidth);
