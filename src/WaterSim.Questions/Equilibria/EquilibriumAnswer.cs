namespace WaterSim.Questions.Equilibria;

/// <summary>The <c>answer</c> of <c>equilibrium</c>.</summary>
/// <param name="Parameters">In the first alternative.</param>
/// <param name="Regret">By player, in the first alternative.</param>
/// <param name="Converged">In every alternative.</param>
internal sealed record EquilibriumAnswer(
    IReadOnlyDictionary<string, double> Parameters,
    IReadOnlyDictionary<string, double> Regret,
    bool Converged,
    double Tolerance,
    IReadOnlyList<EquilibriumPoint> Alternatives
);

/// <summary>Where one alternative's game ended.</summary>
/// <param name="Searches">How many times the followers searched.</param>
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
