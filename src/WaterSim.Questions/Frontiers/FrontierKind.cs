using WaterSim.Documents.Fields;
using WaterSim.Experiments.Inference;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Reporting;

namespace WaterSim.Questions.Frontiers;

/// <summary>Reads <c>frontier</c>.</summary>
internal sealed class FrontierKind : IQuestionKind
{
    private const int DefaultPoints = 8;
    private const int MaxPoints = 200;

    public string Name => "frontier";

    public string Purpose => "Find the least cost for each level of risk, and the rule that gives it.";

    public IQuestionSection Section => new FrontierSection();

    public ObjectSchema Keys =>
        new([
            new("cost", Schema.Text, "The output to make small.", Required: true),
            new("risk", Schema.Text, "The output to hold at each level; less is safer.", Required: true),
            RegionReader.Over,
            RegionReader.Constraints,
            new("points", Schema.Integer, $"Levels of risk; {DefaultPoints} by default."),
            new(
                "risk_range",
                new ListSchema(Schema.Number),
                "The lowest and highest level; by default from the cheapest rule's risk down to a hundredth of it."
            ),
            .. SqgReader.Keys,
            SqgReader.Validation,
        ]);

    public Question? Read(Section question, QuestionContext context)
    {
        var cost = Objective.NamedBy(question["cost"], maximize: false, context);
        var risk = ReadRisk(question["risk"], cost, context);
        var region = RegionReader.Read(question, context);
        var options = new FrontierOptions(
            Search: SqgReader.Read(question),
            Points: (int)(question["points"]?.Integer(2, MaxPoints) ?? DefaultPoints),
            Range: ReadRange(question["risk_range"]),
            Validation: SqgReader.ReadValidation(question)
        );
        if (cost is null || risk is null || region is null)
            return null;
        return new FrontierQuestion(cost, risk, region, options);
    }

    private static Objective? ReadRisk(Field? field, Objective? cost, QuestionContext context)
    {
        if (field is null || Objective.NamedBy(field, maximize: false, context) is not { } risk)
            return null;

        if (risk.Goal == cost?.Goal)
        {
            field.Error(
                $"\"{risk.Name}\" is both the cost and the risk.",
                "Name another output, such as unprogrammed_deficit, or ask \"optimize\"."
            );
        }

        // The whole system's, or one node's, as in "city.reliability".
        bool isReliability = risk.Name.Split('.')[^1] == "reliability";
        if (isReliability)
        {
            field.Warning(
                $"A frontier counts less risk as safer, so it will make \"{risk.Name}\" small.",
                $"Define an objective 1 - {risk.Name}, and name that as the risk."
            );
        }

        return risk;
    }

    private static Interval? ReadRange(Field? field)
    {
        if (field is null)
            return null;

        double?[] numbers = [.. field.List().Select(item => item.Number())];
        if (numbers is [double low, double high] && low < high)
            return new Interval(low, high);

        field.Error("\"risk_range\" must be two numbers, the lower first.", "Write one such as [0.01, 2].");
        return null;
    }
}
