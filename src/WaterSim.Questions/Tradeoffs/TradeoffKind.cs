using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Documents.Parsing;
using WaterSim.Experiments.Selection;
using WaterSim.Questions.Findings;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Reporting;

namespace WaterSim.Questions.Tradeoffs;

/// <param name="DiscountRate">Null if its annual mean is not discounted.</param>
internal sealed record WeighedObjective(Objective Objective, double? DiscountRate);

internal sealed class TradeoffKind : IQuestionKind
{
    private const int MaxObjectives = 20,
        MaxSets = 1000;

    private static readonly ObjectSchema OneObjective = Objective.Keys.With(
        new KeySchema("discount_rate", Schema.Number, "Turns its annual mean into a present value over the horizon.")
    );

    public string Name => "tradeoff";

    public string Purpose =>
        "Weigh several objectives: the best alternative for each set of weights, and those that no other beats on all.";

    public IQuestionSection Section => new TradeoffSection();

    public ObjectSchema Keys =>
        new(
            new("objectives", new ListSchema(OneObjective), "Each with \"maximize\" or \"minimize\".", Required: true),
            new(
                "weights",
                new ListSchema(new UnionSchema(new ListSchema(Schema.Number), new MapSchema(Schema.Number))),
                "Sets of weights, in the objectives' order or by output.",
                Required: true
            ),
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
                $"Replications of each alternative that measure its variances; {RequirementKeys.DefaultFirstStage} by default."
            ),
            new(
                "horizon_years",
                Schema.Integer,
                "The years over which present values are taken; the model's years by default."
            ),
            new(
                "max_replications",
                Schema.Integer,
                "The work limit for all alternatives together; 10 billion by default."
            )
        );

    public Question? Read(Section question, QuestionContext context)
    {
        int errors = context.Diagnostics.ErrorCount,
            count = context.Alternatives.Count,
            firstStage = RequirementKeys.FirstStage(question);
        var listed = question["objectives"]?.List() ?? [];
        WeighedObjective[] objectives =
        [
            .. listed.Select(field => ReadObjective(field, context)).OfType<WeighedObjective>(),
        ];
        if (listed.Count is < 2 or > MaxObjectives && context.Diagnostics.ErrorCount == errors)
            question["objectives"]
                ?.Error(
                    $"There {(listed.Count == 1 ? "is 1 objective" : $"are {listed.Count} objectives")}.",
                    $"List from 2 to {MaxObjectives}. For one, ask \"select\"."
                );
        if (
            objectives.GroupBy(entry => entry.Objective.Name).FirstOrDefault(group => group.Count() > 1) is { } repeated
        )
            context.Diagnostics.Error(
                repeated.Last().Objective.Where,
                $"\"{repeated.Key}\" is listed twice.",
                "Remove one."
            );
        if (count == 1)
            question.Field.Error(
                "There is only one alternative to weigh.",
                "List at least two under \"alternatives\"."
            );
        if ((double)count * firstStage * listed.Count > AutoSelector.MaxValues)
            question.Field.Error(
                $"The first stage would keep more than the limit of {AutoSelector.MaxValues:N0} values.",
                "Lower \"first_stage\", or use fewer alternatives."
            );

        var promise = new SelectionRequirement(
            default,
            RequirementKeys.Probability(question, count),
            question["indifference"]?.Number(above: 0) ?? 1,
            firstStage
        )
        {
            Limit = RequirementKeys.Limit(question["max_replications"], (double)count * firstStage),
        };
        long? horizon = question["horizon_years"]?.Integer(1, 1_000_000);
        if (objectives.Length < listed.Count || listed.Count == 0)
            return null;

        var sets = question["weights"]?.List() ?? [];
        if (sets.Count > 0 && sets.All(set => set.Node is Scalar))
        {
            question["weights"]!.Error(
                "\"weights\" is a list of sets, and each set is itself a list.",
                "For one set, double the brackets, as in [[1, 10]]."
            );
            return null;
        }

        if (question["weights"]?.Node is Sequence && sets.Count is (0 or > MaxSets))
            question["weights"]
                ?.Error(
                    $"There are {sets.Count:N0} sets of weights.",
                    $"List from 1 to {MaxSets:N0}, as in [[1, 0], [1, 1]]."
                );
        return new TradeoffQuestion(
            objectives,
            [.. sets.Select(set => ReadWeights(set, [.. objectives.Select(entry => entry.Objective.Name)]))],
            promise,
            horizon
        );
    }

    private static WeighedObjective? ReadObjective(Field field, QuestionContext context)
    {
        if (field.Node is Scalar { IsNull: false, Text: var name })
        {
            field.Error(
                $"It is not said whether more \"{name}\" is better.",
                $"Write {{maximize: {name}}} or {{minimize: {name}}}."
            );
            return null;
        }

        var section = field.Section(OneObjective, "an objective");
        double? rate = section["discount_rate"]?.Number(atLeast: 0, below: 1);
        if (Objective.Read(section, context) is not { } objective)
            return null;
        if (context.Outputs[objective.Goal.Output].IsPathwise)
            section["discount_rate"]
                ?.Error(
                    $"\"{objective.Name}\" belongs to a whole replication, so it is not an annual amount to discount.",
                    "Remove \"discount_rate\"."
                );
        return new(objective, rate);
    }

    private static double[] ReadWeights(Field set, string[] names)
    {
        int errors = set.Diagnostics.ErrorCount;
        var weights = new double[names.Length];
        var fields = set.Node is Mapping ? set.Entries() : set.List();
        foreach (var (place, field) in fields.Index())
        {
            int index = set.Node is Mapping ? Array.IndexOf(names, field.Name) : place;
            if (index < 0)
                field.Diagnostics.Error(
                    field.KeyWhere,
                    $"\"{field.Name}\" is not one of the objectives.",
                    Spelling.Advise(field.Name, names, "objectives")
                );
            else if (index < names.Length)
                weights[index] = field.Number(atLeast: 0) ?? 0;
        }

        if (set.Node is Sequence && fields.Count != names.Length)
            set.Error(
                $"This set has {Figures.Count(fields.Count, "weight")} for {names.Length} objectives.",
                $"Give one for each of {CommonSentences.Names(names)}."
            );
        else if (set.Diagnostics.ErrorCount == errors && weights.All(weight => weight == 0))
            set.Error("Every weight in this set is zero.", "Make at least one positive.");
        return weights;
    }
}
