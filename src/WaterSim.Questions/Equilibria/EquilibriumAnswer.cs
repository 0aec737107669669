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

internal sealed record PayoffChange(double At, double Change, double HalfWidth);
