using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Experiments.Optimisation;

namespace WaterSim.Questions.Keys;

/// <summary>Reads the keys of the stochastic quasi-gradient method, for every question that uses it.</summary>
internal static class SqgReader
{
    private const long MaxSteps = 100_000_000_000;
    private const long MaxStepsPerRound = 1_000_000;
    private const long MaxReplicationsPerStep = 100_000;
    private const long MaxValidation = 1_000_000;

    private static readonly string[] ThreadChoices = ["together", "separate"];
    private static readonly string[] DifferenceChoices = ["forward", "central", "simultaneous"];

    private static readonly AllowedValues StepSizes = new("at least 0", size => size is >= 0 and <= double.MaxValue);
    private static readonly AllowedValues Perturbations = new("above 0 and at most 0.5", share =>
        share is > 0 and <= 0.5
    );
    private static readonly AllowedValues Weights = new("above 0 and at most 1", weight => weight is > 0 and <= 1);

    public static KeySchema[] Keys { get; } =
    [
        new("steps", Schema.Integer, "The length of each search; by default it follows the length of a replication."),
        new(
            "steps_per_round",
            Schema.Integer,
            "Steps between two moves of the parameters: 1 is the published algorithm; "
                + "a whole number of years by default."
        ),
        new(
            "threads",
            new ChoiceSchema(ThreadChoices),
            "Whether a search's simulations run in one place (the default) or each on its own grain. "
                + "The result is the same."
        ),
        new(
            "differences",
            new ChoiceSchema(DifferenceChoices),
            "How slopes are measured; by default central up to 8 parameters, forward up to 100."
        ),
        new(
            "replications_per_step",
            Schema.Integer,
            "Makes a step a block of this many replications. "
                + "Outputs of a whole path always need that, with 40 by default."
        ),
        new("step_size", Schema.Formula, "The gain, as a formula of the step t; by default it scales itself."),
        new("perturbation", Schema.Formula, "The finite difference, as a share of each range and a formula of t."),
        new("smoothing", Schema.Formula, "The weight of a new observation in a thread's estimate, as a formula of t."),
        new("averaging", Schema.Formula, "The weight of a new point in the moving average, as a formula of t."),
        new("final_window", Schema.Integer, "The last steps, whose average is the answer; half of them by default."),
    ];

    public static KeySchema Validation { get; } =
        new("validation", Schema.Integer, "Fresh replications that measure each reported rule.");

    public static long? ReadValidation(Section question) => question[Validation.Name]?.Integer(2, MaxValidation);

    public static SqgOptions Read(Section question)
    {
        long? steps = question["steps"]?.Integer(1, MaxSteps);
        long? stepsPerRound = question["steps_per_round"]?.Integer(1, MaxStepsPerRound);
        long? replicationsPerStep = question["replications_per_step"]?.Integer(1, MaxReplicationsPerStep);
        if (question["steps_per_round"] is { } field)
            CheckRound(field, stepsPerRound, steps, replicationsPerStep);

        return new SqgOptions
        {
            Steps = steps,
            StepsPerRound = stepsPerRound,
            ReplicationsPerStep = (int?)replicationsPerStep,
            SeparateThreads = question["threads"]?.Choice(ThreadChoices) == "separate",
            Differences = question["differences"]?.Choice<Differences>(DifferenceChoices),
            StepSize = ReadSequence(question["step_size"], steps, StepSizes),
            Perturbation = ReadSequence(question["perturbation"], steps, Perturbations),
            Smoothing = ReadSequence(question["smoothing"], steps, Weights),
            Averaging = ReadSequence(question["averaging"], steps, Weights),
            FinalWindow = question["final_window"]?.Integer(1, steps ?? MaxSteps),
        };
    }

    private static void CheckRound(Field field, long? stepsPerRound, long? steps, long? replicationsPerStep)
    {
        long? replicationsPerRound = stepsPerRound * replicationsPerStep;
        if (stepsPerRound > steps)
        {
            field.Error(
                $"A round of {stepsPerRound:N0} steps is longer than the whole search, of {steps:N0}.",
                "Raise \"steps\", to a few hundred rounds at least."
            );
        }
        else if (replicationsPerRound > int.MaxValue)
        {
            field.Error(
                $"A round of {replicationsPerRound:N0} replications is past the limit of {int.MaxValue:N0}.",
                "Lower \"steps_per_round\"."
            );
        }
    }

    private static StepSequence? ReadSequence(Field? field, long? steps, AllowedValues allowed)
    {
        if (field?.Expression() is not { } formula || field.Text() is not { } text)
            return null;
        if (formula.Names().FirstOrDefault(name => name != StepSequence.Step) is { } unknown)
        {
            field.Error(
                $"\"{field.Name}\" uses \"{unknown}\".",
                "A sequence may use only the step, t, as in 0.001 / (1 + t / 10000)^0.6."
            );
            return null;
        }

        var sequence = new StepSequence(text);
        foreach (double step in StepsToCheck(steps ?? SqgSettings.MaxDefaultSteps))
        {
            double value = sequence.At(step);
            if (allowed.Contains(value))
                continue;

            field.Error(
                $"\"{field.Name}\" is {Figures.Number(value)} at step {step:N0}.",
                $"It must be {allowed.Description} at every step."
            );
            return null;
        }

        return sequence;
    }

    // The powers of two, and the last.
    private static IEnumerable<double> StepsToCheck(long last)
    {
        for (long step = 1; step < last; step *= 2)
            yield return step;
        yield return last;
    }

    /// <summary>What a sequence's values may be, in words and as a test.</summary>
    private sealed record AllowedValues(string Description, Func<double, bool> Contains);
}
