using System.Text.Json;
using WaterSim.Documents.Fields;
using WaterSim.Experiments.Selection;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Reporting;

namespace WaterSim.Questions.Select;

/// <summary>Reads <c>select</c>.</summary>
internal sealed class SelectKind : IQuestionKind
{
    private const long MaxBatchYears = 100_000_000;

    private static readonly ObjectSchema BudgetKeys = new(
        new KeySchema("replications", Schema.Integer, "Replications of all alternatives together.", Required: true)
    );

    /// <summary>By the name that studies and results use.</summary>
    public static IReadOnlyDictionary<string, SelectionMethod> Methods { get; } =
        Enum.GetValues<SelectionMethod>().ToDictionary(NameOf);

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
                "Observations of each alternative that measure its variance; "
                    + $"{RequirementKeys.DefaultFirstStage} by default."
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
                "Whether a two-stage procedure drops clearly inferior alternatives after the first stage; "
                    + "false by default."
            ),
            new(
                "method",
                LongRunKeys.Methods,
                "Whether observations are replications (the default) or batches of one long run."
            ),
            new(
                "batch_years",
                Schema.Integer,
                "The length of a batch in a single run; measured by a pilot by default."
            ),
            SubjectToReader.Key,
            new(
                "budget",
                BudgetKeys,
                "A fixed amount of work, spent to make the expected loss least, in place of a guarantee."
            ),
            RequirementKeys.WorkLimit
        );

    public static string NameOf(SelectionMethod method) =>
        JsonNamingPolicy.KebabCaseLower.ConvertName(method.ToString());

    public Question? Read(Section question, QuestionContext context)
    {
        int alternatives = context.Alternatives.Count;
        int firstStage = RequirementKeys.ReadFirstStage(question);
        var objective = Objective.Read(question, context);
        var method = ReadMethod(question);
        var constraints = SubjectToReader.Read(question, context);
        double probability = RequirementKeys.ReadProbability(question, alternatives);
        double indifference = ReadIndifference(question, method);
        CheckSize(question, context, method, firstStage);

        bool isSingleRun = LongRunKeys.ReadIsSingleRun(question);
        long? batchYears = ReadBatchYears(question, isSingleRun);
        double minReplications = MinReplications(method, alternatives, firstStage, constraints);
        var requirement = new SelectionRequirement(probability, indifference, firstStage)
        {
            MaxObservations = ReadWorkLimit(question, minReplications),
            Screening = ReadScreening(question, method),
        };
        bool common = ReadCommonRandomNumbers(question, method);
        if (objective is null)
            return null;

        return new SelectQuestion(objective, method, requirement)
        {
            CommonRandomNumbers = common,
            IsSingleRun = isSingleRun,
            BatchYears = batchYears,
            Constraints = constraints,
        };
    }

    private static SelectionMethod ReadMethod(Section question)
    {
        var procedure = question["procedure"];
        SelectionMethod? stated = procedure?.Choice([.. Methods.Keys]) is { } name ? Methods[name] : null;
        if (question["budget"] is { } budget)
        {
            CheckBudget(question, budget, stated ?? SelectionMethod.Ocba);
            return SelectionMethod.Ocba;
        }

        if (stated == SelectionMethod.Ocba)
        {
            procedure?.Error(
                "ocba spends a fixed budget, and there is none.",
                "Add one, such as \"budget: {replications: 10000}\"."
            );
        }

        return stated ?? SelectionMethod.DudewiczDalal;
    }

    private static void CheckBudget(Section question, Field budget, SelectionMethod method)
    {
        if (method is not (SelectionMethod.Ocba or SelectionMethod.Auto))
        {
            budget.Error(
                $"{NameOf(method)} works until its guarantee holds, so it has no budget.",
                "Use \"procedure: ocba\", or limit the work with \"max_replications\"."
            );
        }
        else if (question[RequirementKeys.WorkLimit.Name] is { } limit)
        {
            limit.Error("There is both a budget and a work limit.", "Remove \"max_replications\".");
        }
    }

    // A fixed budget needs none, and then has an indifference of zero.
    private static double ReadIndifference(Section question, SelectionMethod method)
    {
        if (question["indifference"] is { } field)
            return field.Number(above: 0) ?? 0;

        if (method != SelectionMethod.Ocba)
        {
            question.Field.Error(
                "\"select\" needs \"indifference\".",
                "Add the smallest difference in the objective that would change your decision."
            );
        }

        return 0;
    }

    private static void CheckSize(Section question, QuestionContext context, SelectionMethod method, int firstStage)
    {
        if (context.Alternatives.Count == 1 && !context.Diagnostics.HasErrors)
        {
            question.Field.Error(
                "There is only one alternative to select from.",
                "List at least two under \"alternatives\", or ask \"estimate\" instead."
            );
        }

        double values = (double)context.Alternatives.Count * firstStage;
        if (Selector.AllowsCommonNumbers(method) && values > Selector.MaxKeptValues)
        {
            var field = question["first_stage"] ?? question.Field;
            field.Error(
                $"{NameOf(method)} keeps its first stage, "
                    + $"and {values:N0} values are past the limit of {Selector.MaxKeptValues:N0}.",
                "Lower \"first_stage\", and raise the model's \"years\" so that each observation says more."
            );
        }
    }

    private static long? ReadBatchYears(Section question, bool isSingleRun)
    {
        var field = question["batch_years"];
        if (!isSingleRun)
            field?.Error("\"batch_years\" applies only to a single run.", "Add \"method: single-run\", or remove it.");
        return field?.Integer(1, MaxBatchYears);
    }

    // Dudewicz and Dalal's weights need one observation past the first stage, and constraints have a first stage of
    // their own.
    private static double MinReplications(
        SelectionMethod method,
        int alternatives,
        int firstStage,
        Constraint[] constraints
    )
    {
        int each = method == SelectionMethod.DudewiczDalal ? firstStage + 1 : firstStage;
        int firstStages = constraints.Length > 0 ? 2 : 1;
        return (double)alternatives * each * firstStages;
    }

    private static long ReadWorkLimit(Section question, double minReplications)
    {
        var budget = question["budget"]?.Section(BudgetKeys)["replications"];
        return RequirementKeys.ReadWorkLimit(budget ?? question[RequirementKeys.WorkLimit.Name], minReplications);
    }

    private static bool ReadCommonRandomNumbers(Section question, SelectionMethod method)
    {
        bool isAllowed = Selector.AllowsCommonNumbers(method);
        var field = question["common_random_numbers"];
        if (field?.Flag() is not { } isAsked)
            return isAllowed;

        if (isAsked && !isAllowed)
        {
            field.Error(
                $"{NameOf(method)} is not valid under common random numbers.",
                "Use \"procedure: auto\" or kim-nelson, or remove this key."
            );
        }

        return isAsked;
    }

    private static bool ReadScreening(Section question, SelectionMethod method)
    {
        var field = question["screening"];
        if (field is null || field.Flag() != true)
            return false;
        if (method is SelectionMethod.DudewiczDalal or SelectionMethod.Rinott or SelectionMethod.NelsonMatejcik)
            return true;

        field.Warning(
            $"\"screening\" changes nothing, because {NameOf(method)} sets poor alternatives aside as it goes.",
            "Remove it."
        );
        return false;
    }
}
