using WaterSim.Documents.Fields;
using WaterSim.Experiments.Search;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Reporting;

namespace WaterSim.Questions.Search;

internal sealed class SearchKind : IQuestionKind
{
    private const long MaxYears = 1_000_000_000_000;

    private static readonly ObjectSchema Budget = new(
        new("years", Schema.Number, "Simulated years in all, the pilot and warm-ups included."),
        new("seconds", Schema.Number, "A deadline, counted from the first simulation.")
    );

    private static readonly ObjectSchema Pilot = new(
        new("candidates", Schema.Integer, "Candidates in the pilot; 10 to 40 by default, as the budget allows."),
        new("trials", Schema.Integer, "Runs of each; 3 by default."),
        new("years", Schema.Integer, "The length of each run; by default the model's, or less if the budget is small."),
        new(
            "estimators",
            new ChoiceSchema("mean-squares", "published"),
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
            new("budget", Budget, "The work allowed, in years or seconds."),
            new(
                "top_percent",
                Schema.Number,
                "A candidate is good if it is in this top percentage of all; 5 by default."
            ),
            new("candidates", Schema.Integer, "With \"years_each\", a design to repeat in place of a budget."),
            new("years_each", Schema.Integer, "The length of each candidate's run in that design."),
            new("common_random_numbers", Schema.Flag, "Whether all candidates meet the same flows; true by default."),
            new("pilot", Pilot, "The runs that measure the spread between candidates and the noise.")
        );

    public Question? Read(Section question, QuestionContext context)
    {
        var objective = Objective.Read(question, context);
        var region = RegionReader.Read(
            question["over"],
            question["over"] is null ? null : question["constraints"],
            context
        );
        if (question["over"] is null && (context.Alternatives.Count == 1 || question["constraints"] is not null))
            question.Field.Error(
                "\"search\" needs \"over\".",
                "Add the parameters to vary. Without constraints, a list of alternatives will also do."
            );

        long population = question["over"] is null
            ? Math.Max(2, context.Alternatives.Count)
            : RandomSearch.MaxCandidates;
        var (budget, pilot) = (question["budget"]?.Section(Budget), question["pilot"]?.Section(Pilot));
        var (candidates, yearsEach) = (question["candidates"], question["years_each"]);
        if (budget is not null && (budget["years"] is null) == (budget["seconds"] is null))
            budget.Field.Error("A budget is in either years or seconds.", "Write {years: 100000} or {seconds: 10}.");
        if ((candidates is null) != (yearsEach is null) || (budget is null && candidates is null))
            question.Field.Error(
                "\"search\" needs a budget, or a design to repeat.",
                "Add \"budget: {years: 100000}\", or both \"candidates\" and \"years_each\"."
            );

        // A design overrides the budget, so that --set can repeat a result without removing anything.
        var terms = new SearchOptions(
            (question["top_percent"]?.Number(atLeast: 1e-4, below: 100) ?? 5) / 100,
            question["common_random_numbers"]?.Flag() ?? true,
            pilot?["candidates"]?.Integer(2, Math.Min(population, 10_000)),
            (int)(pilot?["trials"]?.Integer(2, 1000) ?? 3)
        )
        {
            Years = budget?["years"]?.Number(above: 0, atMost: MaxYears),
            Seconds = budget?["seconds"]?.Number(above: 0, atMost: 1e7),
            Design = (candidates?.Integer(1, population), yearsEach?.Integer(1, MaxYears)) is ({ } count, { } years)
                ? new(count, years)
                : null,
            PilotYears = pilot?["years"]?.Integer(1, MaxYears),
            Published = pilot?["estimators"]?.Choice("mean-squares", "published") == "published",
        };
        return objective is null
            ? null
            : new SearchQuestion(objective, region, terms, (yearsEach ?? budget?.Field ?? question.Field).Where);
    }
}

internal sealed record SearchOptions(double TopShare, bool Common, long? PilotCandidates, int Trials)
{
    public double? Years { get; init; }

    public double? Seconds { get; init; }

    public SearchDesign? Design { get; init; }

    public long? PilotYears { get; init; }

    public bool Published { get; init; }
}
