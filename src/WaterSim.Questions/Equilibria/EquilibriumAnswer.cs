using WaterSim.Studies.Results;

namespace WaterSim.Questions.Equilibria;

/// <summary>The first alternative's parameters and regrets, whether all converged, and then each in full.</summary>
internal sealed record EquilibriumAnswer(
    IReadOnlyDictionary<string, double> Parameters,
    IReadOnlyDictionary<string, double> Regret,
    bool Converged,
    double Tolerance,
    IReadOnlyList<EquilibriumPoint> Alternatives
);

/// <summary>Where one alternative's game ended.</summary>
/// <param name="Steps">Of the last search, at which <see cref="PlayerOutcome.Path"/> is given.</param>
internal sealed record EquilibriumPoint(
    string Name,
    IReadOnlyDictionary<string, double> Parameters,
    bool Converged,
    int Searches,
    IReadOnlyList<long> Steps,
    IReadOnlyDictionary<string, PlayerOutcome> Players,
    IReadOnlyDictionary<string, double> Benchmarks
);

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

internal sealed record PayoffChange(double At, double Change, double HalfWidth);
