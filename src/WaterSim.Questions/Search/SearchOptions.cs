using WaterSim.Core.Input;
using WaterSim.Experiments.Search;

namespace WaterSim.Questions.Search;

/// <summary>
/// The values of <c>search</c>'s keys, with defaults filled in where they do not depend on the model.
/// </summary>
/// <param name="BudgetWhere">Where the budget or the design is written.</param>
internal sealed record SearchOptions(
    double TopShare,
    bool CommonRandomNumbers,
    SearchBudget Budget,
    Location BudgetWhere,
    PilotOptions Pilot
)
{
    /// <summary>Such as "the top 5%".</summary>
    public string TopShareText => $"the top {Figures.Number(100 * TopShare)}%";
}

/// <summary>The values of the keys under <c>pilot</c>. Whatever is null is chosen to suit the budget.</summary>
internal sealed record PilotOptions(long? Candidates, long? YearsEach, int Trials, bool PublishedEstimators);
