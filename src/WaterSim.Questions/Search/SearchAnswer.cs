namespace WaterSim.Questions.Search;

/// <summary>The <c>answer</c> of <c>search</c>.</summary>
/// <param name="Probability">That the winner is in the top share of all candidates.</param>
/// <param name="SpreadSd">The standard deviation of the candidates' true means.</param>
/// <param name="NoiseSd">That of the error of one run of <paramref name="YearsEach"/> years.</param>
/// <param name="Curve">The chance that other splits of the same work would have had.</param>
internal sealed record SearchAnswer(
    IReadOnlyDictionary<string, double> Parameters,
    long Candidates,
    long YearsEach,
    double Probability,
    string Winner,
    string Objective,
    string Direction,
    double TopPercent,
    bool CommonRandomNumbers,
    double SpreadSd,
    double NoiseSd,
    IReadOnlyList<SplitChance> Curve
);

/// <summary>One split of the budget, and the chance that its winner would be in the top share.</summary>
internal sealed record SplitChance(long Candidates, long YearsEach, double Probability);
