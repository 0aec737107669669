using WaterSim.Documents.Fields;
using WaterSim.Experiments.RunLength;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Reporting;

namespace WaterSim.Questions.Estimation;

internal sealed class EstimateKind : IQuestionKind
{
    private const int DefaultReplications = 30,
        MaxReplications = 100_000,
        DefaultPilot = 1024,
        ShortestPilot = 64,
        LongestPilot = 1 << 20;

    private static readonly Dictionary<string, ReplicationExtension> Extensions = new()
    {
        ["all"] = ReplicationExtension.All,
        ["one"] = ReplicationExtension.One,
        ["none"] = ReplicationExtension.None,
    };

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
            new(
                "method",
                new ChoiceSchema("replications", "single-run"),
                "Independent replications (the default), or one long run."
            ),
            new("replications", Schema.Integer, $"The replications in the pilot; {DefaultReplications} by default."),
            new(
                "extend",
                new ChoiceSchema([.. Extensions.Keys]),
                "Which replications to run on: all (the default where the model allows), one, or none, which adds more."
            ),
            new("pilot_years", Schema.Integer, $"The first length of a single run; {DefaultPilot:N0} by default."),
            YearsLimit.Key
        );

    public Question? Read(Section question, QuestionContext context)
    {
        var output = Objective.Of(question["output"], maximize: true, context);
        if (question["precision"] is not null && question["relative_precision"] is { } both)
            both.Error("There is both \"precision\" and \"relative_precision\".", "Keep one.");
        else if ((question["precision"] ?? question["relative_precision"]) is null)
            question.Field.Error(
                "\"estimate\" needs a precision.",
                "Add \"precision\" in the output's unit, or \"relative_precision\", such as 0.01."
            );

        bool singleRun = question["method"]?.Choice("replications", "single-run") == "single-run";
        foreach (string key in singleRun ? ["replications", "extend"] : (string[])["pilot_years"])
            question[key]
                ?.Error(
                    $"\"{key}\" does not apply to this method.",
                    $"Remove it, or use \"method: {(singleRun ? "replications" : "single-run")}\"."
                );

        // A single run's values are merged in pairs as it grows, which needs a round length.
        const int Grain = 32;
        long pilot = singleRun
            ? ((question["pilot_years"]?.Integer(ShortestPilot, LongestPilot) ?? DefaultPilot) + Grain - 1)
                / Grain
                * Grain
            : question["replications"]?.Integer(2, MaxReplications) ?? DefaultReplications;
        var precision = new Precision(
            output?.Goal.Output ?? 0,
            question["precision"]?.Number(above: 0) ?? question["relative_precision"]?.Number(above: 0, below: 1) ?? 1,
            question["relative_precision"] is not null,
            question["confidence"]?.Number(atLeast: 0.5, atMost: RequirementKeys.MaxProbability) ?? 0.95,
            YearsLimit.Read(question, least: pilot)
        );
        ReplicationExtension? extension = question["extend"]?.Choice(Extensions.Keys) is { } name
            ? Extensions[name]
            : null;
        return output is null ? null : new EstimateQuestion(output, precision, singleRun, pilot, extension);
    }
}
