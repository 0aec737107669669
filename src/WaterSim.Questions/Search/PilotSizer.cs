using WaterSim.Experiments.Search;

namespace WaterSim.Questions.Search;

/// <summary>Chooses the size of a search's pilot, as far as the study leaves it open.</summary>
/// <param name="budgetYears">Null if the budget is not in years.</param>
/// <param name="population">How many candidates there are to draw from.</param>
/// <param name="usualYears">The length of one of the model's replications.</param>
internal sealed class PilotSizer(
    PilotOptions stated,
    double? budgetYears,
    RunCost cost,
    int population,
    long usualYears
)
{
    private const double ShareOfBudget = 0.2;

    // Enough candidates to show how the good ones are spread, if the budget allows each a run of a few years.
    private const int MinCandidates = 10;
    private const int MaxCandidates = 40;
    private const int CandidatesWithoutBudget = 20;
    private const int ShortRunYears = 10;

    public SearchDesign Design() => new(Candidates(), YearsEach());

    /// <summary>The simulated years that it takes, with the finalists' trials.</summary>
    public double Cost() => Runs() * cost.Of(YearsEach());

    private long Runs() => stated.Trials * (Candidates() + Math.Min(SearchProblem.MaxFinalists, population));

    private long Candidates()
    {
        if (stated.Candidates is { } candidates)
            return candidates;
        if (budgetYears is not { } budget)
            return Math.Min(CandidatesWithoutBudget, population);

        double costOfOne = stated.Trials * cost.Of(Math.Max(ShortRunYears, cost.UnitYears));
        double affordable = ShareOfBudget * budget / costOfOne;
        return Math.Min((long)Math.Clamp(affordable, MinCandidates, MaxCandidates), population);
    }

    // Rounded down to a length that a run can have.
    private long YearsEach()
    {
        double yearsPerRun = budgetYears is { } budget ? ShareOfBudget * budget / Runs() : int.MaxValue;
        long years = stated.YearsEach ?? Math.Min(usualYears, cost.Affordable(yearsPerRun));
        return Math.Max(1, years / cost.UnitYears) * cost.UnitYears;
    }
}
