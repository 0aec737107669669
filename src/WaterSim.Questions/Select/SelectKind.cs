using System.Text.Json;
using WaterSim.Documents.Fields;
using WaterSim.Experiments.Selection;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Reporting;

namespace WaterSim.Questions.Select;

internal sealed class SelectKind : IQuestionKind
{
    private static readonly ObjectSchema Bound = new(
        new("at_least", Schema.Number, "The lowest mean allowed."),
        new("at_most", Schema.Number, "The highest mean allowed."),
        new(
            "tolerance",
            Schema.Number,
            "A mean this close to the limit may be judged either way; 0.5% of the limit by default."
        )
    );

    private static readonly ObjectSchema Budget = new(
        new KeySchema("replications", Schema.Integer, "Replications of all alternatives together.", Required: true)
    );

    /// <summary>By the name that studies and results use.</summary>
    public static IReadOnlyDictionary<string, SelectionMethod> Methods { get; } =
        Enum.GetValues<SelectionMethod>()
            .ToDictionary(method => JsonNamingPolicy.KebabCaseLower.ConvertName(method.ToString()));

    public string Name => "select";

    public string Purpose => "Pick the best alternative, with a stated probability of being right.";

    public IQuestionSection Section => new SelectSection();

    public ObjectSchema Keys =>
        Objective.Keys.With(
            new("probability", Schema.Number, "The least probability of picking the best; 0.95 by default."),
            new("indifference", Schema.Number, "The smallest difference in the objective that matters."),
            new(
                "first_stage",
                Schema.Integer,
                $"Observations of each alternative that measure its variance; {RequirementKeys.DefaultFirstStage} by default."
            ),
            new(
                "procedure",
                new ChoiceSchema([.. Methods.Keys]),
                "How to select; dudewicz-dalal by default, or ocba with a budget."
            ),
            new(
                "common_random_numbers",
                Schema.Flag,
                "Whether all alternatives meet the same flows; by default, wherever the procedure allows it."
            ),
            new(
                "screening",
                Schema.Flag,
                "Whether a two-stage procedure drops clearly inferior alternatives after the first stage; false by default."
            ),
            new(
                "method",
                new ChoiceSchema("replications", "single-run"),
                "Whether observations are replications (the default) or batches of one long run."
            ),
            new(
                "batch_years",
                Schema.Integer,
                "The length of a batch in a single run; measured by a pilot by default."
            ),
            new("subject_to", new MapSchema(Bound), "Limits on the means of other outputs."),
            new(
                "budget",
                Budget,
                "A fixed amount of work, spent to make the expected loss least, in place of a guarantee."
            ),
            new(
                "max_replications",
                Schema.Integer,
                "The work limit for all alternatives together; 10 billion by default."
            )
        );

    public static string NameOf(SelectionMethod method) => Methods.First(entry => entry.Value == method).Key;

    public Question? Read(Section question, QuestionContext context)
    {
        int count = context.Alternatives.Count,
            firstStage = RequirementKeys.FirstStage(question);
        var objective = Objective.Read(question, context);
        var method = ReadMethod(question);
        var constraints = ReadConstraints(question["subject_to"], context);
        double probability = RequirementKeys.Probability(question, count),
            indifference = question["indifference"]?.Number(above: 0) ?? 0;
        if (question["indifference"] is null && method != SelectionMethod.Ocba)
            question.Field.Error(
                "\"select\" needs \"indifference\".",
                "Add the smallest difference in the objective that would change your decision."
            );
        if (count == 1 && !context.Diagnostics.HasErrors)
            question.Field.Error(
                "There is only one alternative to select from.",
                "List at least two under \"alternatives\", or ask \"estimate\" instead."
            );
        if (Selector.AllowsCommonNumbers(method) && (double)count * firstStage > AutoSelector.MaxValues)
        {
            (question["first_stage"] ?? question.Field).Error(
                $"{NameOf(method)} keeps its first stage, and {(double)count * firstStage:N0} values are past the limit of {AutoSelector.MaxValues:N0}.",
                "Lower \"first_stage\", and raise the model's \"years\" so that each observation says more."
            );
        }

        bool singleRun = question["method"]?.Choice("replications", "single-run") == "single-run";
        if (!singleRun)
            question["batch_years"]
                ?.Error("\"batch_years\" applies only to a single run.", "Add \"method: single-run\", or remove it.");

        // Dudewicz and Dalal's weights need one observation past the first stage, and constraints have a first stage of
        // their own.
        double least =
            (double)count
            * (firstStage + (method == SelectionMethod.DudewiczDalal ? 1 : 0))
            * (constraints.Length > 0 ? 2 : 1);
        long limit = RequirementKeys.Limit(
            question["budget"]?.Section(Budget)["replications"] ?? question["max_replications"],
            least
        );
        bool common = ReadCommon(question, method),
            screening = ReadScreening(question, method);
        long? batchYears = question["batch_years"]?.Integer(1, 100_000_000);
        return objective is null
            ? null
            : new SelectQuestion(
                objective,
                method,
                new SelectionRequirement(objective.Goal, probability, indifference, firstStage)
                {
                    Limit = limit,
                    Screening = screening,
                }
            )
            {
                Common = common,
                SingleRun = singleRun,
                BatchYears = batchYears,
                Constraints = constraints,
            };
    }

    private static SelectionMethod ReadMethod(Section question)
    {
        bool hasBudget = question["budget"] is not null;
        var method =
            question["procedure"]?.Choice([.. Methods.Keys]) is { } name ? Methods[name]
            : hasBudget ? SelectionMethod.Ocba
            : SelectionMethod.DudewiczDalal;
        if (hasBudget && method is not (SelectionMethod.Ocba or SelectionMethod.Auto))
            question["budget"]!.Error(
                $"{NameOf(method)} works until its guarantee holds, so it has no budget.",
                "Use \"procedure: ocba\", or limit the work with \"max_replications\"."
            );
        else if (hasBudget)
            question["max_replications"]
                ?.Error("There is both a budget and a work limit.", "Remove \"max_replications\".");
        else if (method == SelectionMethod.Ocba)
            question["procedure"]!.Error(
                "ocba spends a fixed budget, and there is none.",
                "Add one, such as \"budget: {replications: 10000}\"."
            );
        return hasBudget ? SelectionMethod.Ocba : method;
    }

    private static bool ReadCommon(Section question, SelectionMethod method)
    {
        bool allowed = Selector.AllowsCommonNumbers(method),
            common = question["common_random_numbers"]?.Flag() ?? allowed;
        if (common && !allowed)
            question["common_random_numbers"]!.Error(
                $"{NameOf(method)} is not valid under common random numbers.",
                "Use \"procedure: auto\" or kim-nelson, or remove this key."
            );
        return common;
    }

    private static bool ReadScreening(Section question, SelectionMethod method)
    {
        bool screening = question["screening"]?.Flag() ?? false,
            hasTwoStages = method is not (SelectionMethod.KimNelson or SelectionMethod.Auto or SelectionMethod.Ocba);
        if (screening && !hasTwoStages)
            question["screening"]!.Warning(
                $"\"screening\" changes nothing, because {NameOf(method)} sets poor alternatives aside as it goes.",
                "Remove it."
            );
        return screening && hasTwoStages;
    }

    private static Constraint[] ReadConstraints(Field? field, QuestionContext context)
    {
        const double DefaultTolerance = 0.005;
        List<Constraint> constraints = [];
        foreach (var entry in field?.Entries() ?? [])
        {
            var bound = entry.Section(Bound, $"the limit on \"{entry.Name}\"");
            int output = context.Output(entry.Name, entry.KeyWhere) ?? 0;
            var (least, most, tolerance) = (
                bound["at_least"]?.Number(),
                bound["at_most"]?.Number(),
                bound["tolerance"]?.Number(above: 0)
            );
            if (bound["at_least"] is null && bound["at_most"] is null)
                entry.Error($"\"{entry.Name}\" has no limit.", "Give one, such as {at_least: 0.95}.");
            else if (least > most)
                entry.Error($"\"{entry.Name}\" cannot be at least {least} and at most {most}.", "Swap them.");
            else if ((least == 0 || most == 0) && bound["tolerance"] is null)
                entry.Error(
                    $"A limit of 0 on \"{entry.Name}\" needs a tolerance.",
                    "Add \"tolerance\": how far past the limit a mean may be and still pass."
                );

            if (least is { } low)
                constraints.Add(new(output, low, AtLeast: true, tolerance ?? (DefaultTolerance * Math.Abs(low))));
            if (most is { } high)
                constraints.Add(new(output, high, AtLeast: false, tolerance ?? (DefaultTolerance * Math.Abs(high))));
        }

        return [.. constraints];
    }
}
