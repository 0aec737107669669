using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Experiments.Selection;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Reporting;

namespace WaterSim.Questions.Tradeoffs;

/// <summary>Reads <c>tradeoff</c>.</summary>
internal sealed class TradeoffKind : IQuestionKind
{
    private const int MaxObjectives = 20;
    private const int MaxHorizonYears = 1_000_000;

    private static readonly ObjectSchema ObjectiveKeys = Objective.Keys.With(
        new KeySchema("discount_rate", Schema.Number, "Turns its annual mean into a present value over the horizon.")
    );

    public string Name => "tradeoff";

    public string Purpose =>
        "Weigh several objectives: the best alternative for each set of weights, and those that no other beats on all.";

    public IQuestionSection Section => new TradeoffSection();

    public ObjectSchema Keys =>
        new(
            new("objectives", new ListSchema(ObjectiveKeys), "Each with \"maximize\" or \"minimize\".", Required: true),
            WeightsReader.Key,
            new(
                "indifference",
                Schema.Number,
                "The smallest difference in the weighted sum that matters.",
                Required: true
            ),
            new(
                "probability",
                Schema.Number,
                "The least probability of picking the best, for each set of weights; 0.95 by default."
            ),
            new(
                "first_stage",
                Schema.Integer,
                "Replications of each alternative that measure its variances; "
                    + $"{RequirementKeys.DefaultFirstStage} by default."
            ),
            new(
                "horizon_years",
                Schema.Integer,
                "The years over which present values are taken; the model's years by default."
            ),
            RequirementKeys.WorkLimit
        );

    public Question? Read(Section question, QuestionContext context)
    {
        int errorsBefore = context.Diagnostics.ErrorCount;
        var listField = question["objectives"];
        var listed = listField?.List() ?? [];
        var read = listed.Select(field => ReadObjective(field, context));
        DiscountedObjective[] objectives = [.. read.OfType<DiscountedObjective>()];
        int firstStage = RequirementKeys.ReadFirstStage(question);
        if (listField is not null && context.Diagnostics.ErrorCount == errorsBefore)
            CheckCount(listField, listed.Count);
        CheckNoneIsRepeated(objectives, context.Diagnostics);
        CheckSize(question, context.Alternatives.Count, firstStage, listed.Count);

        var requirement = ReadRequirement(question, context.Alternatives.Count, firstStage);
        long? horizonYears = question["horizon_years"]?.Integer(1, MaxHorizonYears);
        if (objectives.Length < listed.Count || listed.Count == 0)
            return null;

        string[] names = [.. objectives.Select(entry => entry.Objective.Name)];
        if (WeightsReader.Read(question, names) is not { } weights)
            return null;
        return new TradeoffQuestion(objectives, weights, requirement, horizonYears);
    }

    private static DiscountedObjective? ReadObjective(Field field, QuestionContext context)
    {
        if (field.Node is Scalar { IsNull: false } bareName)
        {
            field.Error(
                $"It is not said whether more \"{bareName.Text}\" is better.",
                $"Write {{maximize: {bareName.Text}}} or {{minimize: {bareName.Text}}}."
            );
            return null;
        }

        var keys = field.Section(ObjectiveKeys, "an objective");
        var rateField = keys["discount_rate"];
        double? rate = rateField?.Number(atLeast: 0, below: 1);
        if (Objective.Read(keys, context) is not { } objective)
            return null;

        if (rateField is not null && context.Outputs[objective.Goal.Output].IsPathwise)
        {
            rateField.Error(
                $"\"{objective.Name}\" belongs to a whole replication, so it is not an annual amount to discount.",
                "Remove \"discount_rate\"."
            );
        }

        return new DiscountedObjective(objective, rate);
    }

    private static void CheckCount(Field objectives, int count)
    {
        if (count is >= 2 and <= MaxObjectives)
            return;

        string fault = count == 1 ? "There is 1 objective." : $"There are {count} objectives.";
        objectives.Error(fault, $"List from 2 to {MaxObjectives}. For one, ask \"select\".");
    }

    private static void CheckNoneIsRepeated(DiscountedObjective[] objectives, Diagnostics diagnostics)
    {
        var byName = objectives.Select(entry => entry.Objective).GroupBy(objective => objective.Name);
        if (byName.FirstOrDefault(mentions => mentions.Count() > 1) is { } repeated)
            diagnostics.Error(repeated.Last().Where, $"\"{repeated.Key}\" is listed twice.", "Remove one.");
    }

    private static void CheckSize(Section question, int alternatives, int firstStage, int objectives)
    {
        if (alternatives == 1)
        {
            question.Field.Error(
                "There is only one alternative to weigh.",
                "List at least two under \"alternatives\"."
            );
        }

        if ((double)alternatives * firstStage * objectives > Selector.MaxKeptValues)
        {
            question.Field.Error(
                $"The first stage would keep more than the limit of {Selector.MaxKeptValues:N0} values.",
                "Lower \"first_stage\", or use fewer alternatives."
            );
        }
    }

    private static SelectionRequirement ReadRequirement(Section question, int alternatives, int firstStage)
    {
        double probability = RequirementKeys.ReadProbability(question, alternatives);
        double indifference = question["indifference"]?.Number(above: 0) ?? 1;
        var limit = question[RequirementKeys.WorkLimit.Name];
        return new SelectionRequirement(probability, indifference, firstStage)
        {
            MaxObservations = RequirementKeys.ReadWorkLimit(limit, (double)alternatives * firstStage),
        };
    }
}
