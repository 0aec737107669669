using WaterSim.Documents.Fields;
using WaterSim.Experiments.RunLength;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Reporting;

namespace WaterSim.Questions.Estimation;

/// <summary>Reads <c>estimate</c>.</summary>
internal sealed class EstimateKind : IQuestionKind
{
    private const double DefaultConfidence = 0.95;
    private const int DefaultReplications = 30;
    private const int MaxReplications = 100_000;
    private const int DefaultPilotYears = 1024;
    private const int MinPilotYears = 64;
    private const int MaxPilotYears = 1_048_576;

    // In the order of the enumeration.
    private static readonly string[] Extensions = ["all", "one", "none"];

    public string Name => "estimate";

    public string Purpose => "Run each alternative until an output's mean is known to a stated precision.";

    public IQuestionSection Section => new EstimateSection();

    public ObjectSchema Keys =>
        new(
            new("output", Schema.Text, "The output whose mean is wanted.", Required: true),
            new("precision", Schema.Number, "Half the width of the interval, in the output's unit."),
            new("relative_precision", Schema.Number, "Half the width of the interval, as a share of the mean."),
            new(
                "confidence",
                Schema.Number,
                "The probability that the interval covers the true mean; 0.95 by default."
            ),
            new("method", LongRunKeys.Methods, "Independent replications (the default), or one long run."),
            new("replications", Schema.Integer, $"The replications in the pilot; {DefaultReplications} by default."),
            new(
                "extend",
                new ChoiceSchema(Extensions),
                "Which replications to run on: all (the default where the model allows), one, or none, which adds more."
            ),
            new("pilot_years", Schema.Integer, $"The first length of a single run; {DefaultPilotYears:N0} by default."),
            LongRunKeys.MaxYears
        );

    public Question? Read(Section question, QuestionContext context)
    {
        var output = Objective.NamedBy(question["output"], maximize: true, context);
        var precision = ReadPrecision(question);

        bool isSingleRun = LongRunKeys.ReadIsSingleRun(question);
        if (isSingleRun)
            RefuseKeysOf(LongRunKeys.ByReplications, question, "replications", "extend");
        else
            RefuseKeysOf(LongRunKeys.BySingleRun, question, "pilot_years");

        long pilot = isSingleRun ? ReadPilotYears(question) : ReadPilotReplications(question);
        long maxYears = LongRunKeys.ReadMaxYears(question, min: pilot);
        var extension = question["extend"]?.Choice<ReplicationExtension>(Extensions);
        if (output is null)
            return null;

        return new EstimateQuestion(output, new EstimationRequirement(output.Goal.Output, precision, maxYears))
        {
            IsSingleRun = isSingleRun,
            Pilot = pilot,
            StatedExtension = extension,
        };
    }

    private static Precision ReadPrecision(Section question)
    {
        var absolute = question["precision"];
        var relative = question["relative_precision"];
        if (absolute is not null && relative is not null)
        {
            relative.Error("There is both \"precision\" and \"relative_precision\".", "Keep one.");
        }
        else if (absolute is null && relative is null)
        {
            question.Field.Error(
                "\"estimate\" needs a precision.",
                "Add \"precision\" in the output's unit, or \"relative_precision\", such as 0.01."
            );
        }

        double amount = absolute?.Number(above: 0) ?? relative?.Number(above: 0, below: 1) ?? 1;
        double? confidence = question["confidence"]?.Number(atLeast: 0.5, atMost: RequirementKeys.MaxProbability);
        return new Precision(amount, IsRelative: relative is not null, confidence ?? DefaultConfidence);
    }

    private static void RefuseKeysOf(string otherMethod, Section question, params string[] keys)
    {
        foreach (var field in keys.Select(key => question[key]).OfType<Field>())
            field.Error(
                $"\"{field.Name}\" does not apply to this method.",
                $"Remove it, or use \"method: {otherMethod}\"."
            );
    }

    private static long ReadPilotReplications(Section question) =>
        question["replications"]?.Integer(2, MaxReplications) ?? DefaultReplications;

    // Rounded up to whole blocks, so that the run's values can be merged in pairs as it grows.
    private static long ReadPilotYears(Section question)
    {
        const int Block = SingleRunSeries.PeriodsPerBlock;
        long years = question["pilot_years"]?.Integer(MinPilotYears, MaxPilotYears) ?? DefaultPilotYears;
        return (years + Block - 1) / Block * Block;
    }
}
