using WaterSim.Documents.Fields;
using WaterSim.Experiments.Inference;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Reporting;

namespace WaterSim.Questions.Frontiers;

internal sealed class FrontierKind : IQuestionKind
{
    private const int DefaultPoints = 8,
        MaxPoints = 200;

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
        var (cost, risk) = (
            Objective.Of(question["cost"], false, context),
            Objective.Of(question["risk"], false, context)
        );
        if (cost is not null && cost.Goal == risk?.Goal)
            question["risk"]!.Error(
                $"\"{cost.Name}\" is both the cost and the risk.",
                "Name another output, such as unprogrammed_deficit, or ask \"optimize\"."
            );
        if (risk?.Name.Split('.')[^1] == "reliability")
            question["risk"]!.Warning(
                $"A frontier counts less risk as safer, so it will make \"{risk.Name}\" small.",
                $"Define an objective 1 - {risk.Name}, and name that as the risk."
            );

        var region = RegionReader.Read(question["over"], question["constraints"], context);
        var terms = new FrontierOptions(
            SqgReader.Read(question),
            (int)(question["points"]?.Integer(2, MaxPoints) ?? DefaultPoints),
            ReadRange(question["risk_range"]),
            SqgReader.ReadValidation(question)
        );
        return cost is null || risk is null || region is null ? null : new FrontierQuestion(cost, risk, region, terms);
    }

    private static Interval? ReadRange(Field? field)
    {
        if (field is null)
            return null;
        if (field.List().Select(item => item.Number()).ToList() is [{ } low, { } high] && low < high)
            return new Interval(low, high);
        field.Error("\"risk_range\" must be two numbers, the lower first.", "Write one such as [0.01, 2].");
        return null;
    }
}
