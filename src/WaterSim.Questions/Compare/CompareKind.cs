using WaterSim.Documents.Fields;
using WaterSim.Experiments.Comparison;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Reporting;

namespace WaterSim.Questions.Compare;

/// <summary>Reads <c>compare</c>.</summary>
internal sealed class CompareKind : IQuestionKind
{
    private const int DefaultPilotYears = 2000;
    private const int MinPilotYears = 30;
    private const int MaxPilotYears = 1_000_000;

    // In the order of the enumeration.
    private static readonly string[] Correlations = ["auto", "none", "sample", "markov", "long-memory"];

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
                new ChoiceSchema(Correlations),
                "How to describe the correlation between years; auto by default."
            ),
            new(
                "pilot_years",
                Schema.Integer,
                $"The length of each alternative's pilot run; {DefaultPilotYears:N0} by default."
            ),
            LongRunKeys.MaxYears
        );

    public Question? Read(Section question, QuestionContext context)
    {
        var objective = Objective.Read(question, context);
        if (context.Alternatives.Count != 2)
        {
            question.Field.Error(
                $"\"compare\" takes two alternatives, and the study has {context.Alternatives.Count:N0}.",
                "List exactly two, or ask \"select\" instead."
            );
        }

        var options = new CompareOptions(
            Probability: RequirementKeys.ReadProbability(question, alternatives: 2),
            Difference: question["difference"]?.Number(above: 0) ?? 1,
            CommonRandomNumbers: question["common_random_numbers"]?.Flag() ?? true,
            Correlation: question["correlation"]?.Choice<Correlation>(Correlations) ?? Correlation.Auto,
            PilotYears: question["pilot_years"]?.Integer(MinPilotYears, MaxPilotYears) ?? DefaultPilotYears,
            MaxYears: LongRunKeys.ReadMaxYears(question, min: 1)
        );
        return objective is null ? null : new CompareQuestion(objective, options);
    }
}
