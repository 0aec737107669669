using WaterSim.Documents.Fields;
using WaterSim.Experiments.Search;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Reporting;

namespace WaterSim.Questions.Search;

/// <summary>Reads <c>search</c>.</summary>
internal sealed class SearchKind : IQuestionKind
{
    private const long MaxYears = 1_000_000_000_000;
    private const double MaxSeconds = 1e7;
    private const double DefaultTopPercent = 5;
    private const double MinTopPercent = 1e-4;
    private const int MaxPilotCandidates = 10_000;
    private const int DefaultTrials = 3;
    private const int MaxTrials = 1000;

    private static readonly string[] Estimators = ["mean-squares", "published"];

    private static readonly ObjectSchema BudgetKeys = new(
        new("years", Schema.Number, "Simulated years in all, the pilot and warm-ups included."),
        new("seconds", Schema.Number, "A deadline, counted from the first simulation.")
    );

    private static readonly ObjectSchema PilotKeys = new(
        new("candidates", Schema.Integer, "Candidates in the pilot; 10 to 40 by default, as the budget allows."),
        new("trials", Schema.Integer, "Runs of each; 3 by default."),
        new("years", Schema.Integer, "The length of each run; by default the model's, or less if the budget is small."),
        new(
            "estimators",
            new ChoiceSchema(Estimators),
            "Unbiased mean squares (the default), or Cheng's Eqs. 21 and 22."
        )
    );

    public string Name => "search";

    public string Purpose =>
        "Find a good candidate within a budget, by the best split between how many to try and how long to run each.";

    public IQuestionSection Section => new SearchSection();

    public ObjectSchema Keys =>
        Objective.Keys.With(
            RegionReader.Over with
            {
                Required = false,
                Help = "The parameters to draw at random; without it, candidates are drawn from the alternatives.",
            },
            RegionReader.Constraints,
            new("budget", BudgetKeys, "The work allowed, in years or seconds."),
            new(
                "top_percent",
                Schema.Number,
                "A candidate is good if it is in this top percentage of all; 5 by default."
            ),
            new("candidates", Schema.Integer, "With \"years_each\", a design to repeat in place of a budget."),
            new("years_each", Schema.Integer, "The length of each candidate's run in that design."),
            new("common_random_numbers", Schema.Flag, "Whether all candidates meet the same flows; true by default."),
            new("pilot", PilotKeys, "The runs that measure the spread between candidates and the noise.")
        );

    public Question? Read(Section question, QuestionContext context)
    {
        var objective = Objective.Read(question, context);
        bool isListed = question[RegionReader.Over.Name] is null;
        var region = isListed ? null : RegionReader.Read(question, context);
        if (isListed)
            CheckList(question, context);

        long population = isListed ? Math.Max(2, context.Alternatives.Count) : SearchProblem.MaxCandidates;
        double topPercent = question["top_percent"]?.Number(atLeast: MinTopPercent, below: 100) ?? DefaultTopPercent;
        var options = new SearchOptions(
            TopShare: topPercent / 100,
            CommonRandomNumbers: question["common_random_numbers"]?.Flag() ?? true,
            Budget: ReadBudget(question, population),
            BudgetWhere: (question["years_each"] ?? question["budget"] ?? question.Field).Where,
            Pilot: ReadPilot(question["pilot"]?.Section(PilotKeys), population)
        );
        return objective is null ? null : new SearchQuestion(objective, region, options);
    }

    private static void CheckList(Section question, QuestionContext context)
    {
        if (context.Alternatives.Count == 1 || question[RegionReader.Constraints.Name] is not null)
        {
            question.Field.Error(
                "\"search\" needs \"over\".",
                "Add the parameters to vary. Without constraints, a list of alternatives will also do."
            );
        }
    }

    private static SearchBudget ReadBudget(Section question, long population)
    {
        var budget = question["budget"]?.Section(BudgetKeys);
        if (budget is not null && KeysGiven(budget, "years", "seconds") != 1)
            budget.Field.Error("A budget is in either years or seconds.", "Write {years: 100000} or {seconds: 10}.");

        int designKeys = KeysGiven(question, "candidates", "years_each");
        if (designKeys == 1 || (designKeys == 0 && budget is null))
        {
            question.Field.Error(
                "\"search\" needs a budget, or a design to repeat.",
                "Add \"budget: {years: 100000}\", or both \"candidates\" and \"years_each\"."
            );
        }

        double? years = budget?["years"]?.Number(above: 0, atMost: MaxYears);
        double? seconds = budget?["seconds"]?.Number(above: 0, atMost: MaxSeconds);
        long? candidates = question["candidates"]?.Integer(1, population);
        long? yearsEach = question["years_each"]?.Integer(1, MaxYears);

        var design = candidates is { } count && yearsEach is { } each ? new SearchDesign(count, each) : null;
        return new SearchBudget
        {
            Years = years,
            Seconds = seconds,
            Design = design,
        };
    }

    private static int KeysGiven(Section section, params string[] keys) => keys.Count(key => section[key] is not null);

    private static PilotOptions ReadPilot(Section? pilot, long population) =>
        new(
            Candidates: pilot?["candidates"]?.Integer(2, Math.Min(population, MaxPilotCandidates)),
            YearsEach: pilot?["years"]?.Integer(1, MaxYears),
            Trials: (int)(pilot?["trials"]?.Integer(2, MaxTrials) ?? DefaultTrials),
            PublishedEstimators: pilot?["estimators"]?.Choice(Estimators) == "published"
        );
}
