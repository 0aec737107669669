using WaterSim.Studies.Results;

namespace WaterSim.Questions.Equilibria;

/// <summary>One player at the end point.</summary>
/// <param name="Regret">What its best reply gains, on fresh paths. A leader's is with the others responding.</param>
/// <param name="RelativeRegret">That as a share of its value.</param>
internal sealed record PlayerOutcome(
    string Objective,
    bool Leads,
    IReadOnlyDictionary<string, double> Parameters,
    Estimate Value,
    Estimate Regret,
    double RelativeRegret
)
{
    /// <summary>Null if no other point of its grid gains.</summary>
    public IReadOnlyDictionary<string, double>? BestReply { get; init; }

    /// <summary>By parameter, how its objective changes when it moves alone.</summary>
    public required IReadOnlyDictionary<string, IReadOnlyList<PayoffChange>> Grid { get; init; }

    /// <summary>By parameter, the search's moving average. A leader has none.</summary>
    public required IReadOnlyDictionary<string, IReadOnlyList<double>> Path { get; init; }
}

/// <summary>How a player's objective changes when one of its parameters is moved to <paramref name="At"/>.</summary>
internal sealed record PayoffChange(double At, double Change, double HalfWidth);
