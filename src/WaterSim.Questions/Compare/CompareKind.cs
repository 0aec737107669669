using System.Text.Json;
using WaterSim.Documents.Fields;
using WaterSim.Experiments.Comparison;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Reporting;

namespace WaterSim.Questions.Compare;

internal sealed class CompareKind : IQuestionKind
{
    private const int DefaultPilot = 2000,
        ShortestPilot = 30,
        LongestPilot = 1_000_000;

    private static readonly Dictionary<string, Correlation> Correlations = Enum.GetValues<Correlation>()
        .ToDictionary(correlation => JsonNamingPolicy.KebabCaseLower.ConvertName(correlation.ToString()));

    public string Name => "compare";

    public string Purpose => "Rank two alternatives, on one run of each that is just long enough.";

    public IQuestionSection Section => new CompareSection();

    public ObjectSchema Keys =>
        Objective.Keys.With(
            new(
                "difference",
                Schema.Number,
                "The smallest true difference that must be ranked correctly.",
                Required: true
            ),
            new("probability", Schema.Number, "The probability of ranking it correctly; 0.95 by default."),
            new(
                "common_random_numbers",
                Schema.Flag,
                "Whether both alternatives meet the same flows; true by default."
            ),
            new(
                "correlation",
                new ChoiceSchema([.. Correlations.Keys]),
                "How to describe the correlation between years; auto by default."
            ),
            new(
                "pilot_years",
                Schema.Integer,
                $"The length of each alternative's pilot run; {DefaultPilot:N0} by default."
            ),
            YearsLimit.Key
        );

    public Question? Read(Section question, QuestionContext context)
    {
        var objective = Objective.Read(question, context);
        if (context.Alternatives.Count != 2)
            question.Field.Error(
                $"\"compare\" takes two alternatives, and the study has {context.Alternatives.Count:N0}.",
                "List exactly two, or ask \"select\" instead."
            );
        var terms = new CompareOptions(
            RequirementKeys.Probability(question, 2),
            question["difference"]?.Number(above: 0) ?? 1,
            question["common_random_numbers"]?.Flag() ?? true,
            Correlations[question["correlation"]?.Choice(Correlations.Keys) ?? "auto"],
            (int)(question["pilot_years"]?.Integer(ShortestPilot, LongestPilot) ?? DefaultPilot),
            YearsLimit.Read(question, least: 1)
        );
        return objective is null ? null : new CompareQuestion(objective, terms);
    }
}

internal sealed record CompareOptions(
    double Probability,
    double Difference,
    bool Common,
    Correlation Correlation,
    int PilotYears,
    long MaxYears
);
