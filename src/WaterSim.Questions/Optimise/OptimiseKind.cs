using WaterSim.Documents.Fields;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Reporting;

namespace WaterSim.Questions.Optimise;

/// <summary>Reads <c>optimize</c>.</summary>
internal sealed class OptimiseKind : IQuestionKind
{
    private const int DefaultStarts = 4;
    private const int MaxStarts = 1000;

    public string Name => "optimize";

    public string Purpose => "Find the best values of a rule's parameters while the simulation runs.";

    public IQuestionSection Section => new OptimiseSection();

    public ObjectSchema Keys =>
        Objective.Keys.With([
            RegionReader.Over,
            RegionReader.Constraints,
            new(
                "starts",
                Schema.Integer,
                $"Searches: one from the stated start, the rest from random points; {DefaultStarts} by default."
            ),
            .. SqgReader.Keys,
            new(
                "probability",
                Schema.Number,
                "The least probability of picking the best of the searches' ends; 0.95 by default."
            ),
            new(
                "indifference",
                Schema.Number,
                "The smallest difference between them that matters; about a thousandth of the objective by default."
            ),
            SqgReader.Validation,
        ]);

    public Question? Read(Section question, QuestionContext context)
    {
        var objective = Objective.Read(question, context);
        var region = RegionReader.Read(question, context);
        var options = new OptimiseOptions(
            Search: SqgReader.Read(question),
            Starts: (int)(question["starts"]?.Integer(1, MaxStarts) ?? DefaultStarts),
            Probability: RequirementKeys.ReadProbability(question, alternatives: 2),
            Indifference: question["indifference"]?.Number(above: 0),
            Validation: SqgReader.ReadValidation(question)
        );
        return objective is null || region is null ? null : new OptimiseQuestion(objective, region, options);
    }
}
