using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Experiments.Optimisation;
using WaterSim.Experiments.Procedures;
using WaterSim.Studies.Plans;

namespace WaterSim.Questions.Keys;

/// <summary>The keys of the stochastic quasi-gradient method, for every question that uses it.</summary>
internal static class SqgReader
{
    private const long MaxSteps = 100_000_000_000,
        LongestRound = 1_000_000,
        LargestBlock = 100_000;

    public static KeySchema[] Keys { get; } =
    [
        new("steps", Schema.Integer, "The length of each search; by default it follows the length of a replication."),
        new(
            "steps_per_round",
            Schema.Integer,
            "Steps between two moves of the parameters: 1 is the published algorithm; a whole number of years by default."
        ),
        new(
            "threads",
            new ChoiceSchema("together", "separate"),
            "Whether a search's simulations run in one place (the default) or each on its own grain. The result is the same."
        ),
        new(
            "differences",
            new ChoiceSchema("forward", "central", "simultaneous"),
            "How slopes are measured; by default central up to 8 parameters, forward up to 100."
        ),
        new(
            "replications_per_step",
            Schema.Integer,
            "Makes a step a block of this many replications. Outputs of a whole path always need that, with 40 by default."
        ),
        new("step_size", Schema.Formula, "The gain, as a formula of the step t; by default it scales itself."),
        new("perturbation", Schema.Formula, "The finite difference, as a share of each range and a formula of t."),
        new("smoothing", Schema.Formula, "The weight of a new observation in a thread's estimate, as a formula of t."),
        new("averaging", Schema.Formula, "The weight of a new point in the moving average, as a formula of t."),
        new("final_window", Schema.Integer, "The last steps, whose average is the answer; half of them by default."),
    ];

    public static KeySchema Validation { get; } =
        new("validation", Schema.Integer, "Fresh replications that measure each reported rule.");

    public static long? ReadValidation(Section question) => question[Validation.Name]?.Integer(2, 1_000_000);

    public static SqgOptions Read(Section question)
    {
        long? steps = question["steps"]?.Integer(1, MaxSteps),
            perRound = question["steps_per_round"]?.Integer(1, LongestRound);
        long? block = question["replications_per_step"]?.Integer(1, LargestBlock);
        if (perRound > steps)
            question["steps_per_round"]!.Error(
                $"A round of {perRound:N0} steps is longer than the whole search, of {steps:N0}.",
                "Raise \"steps\", to a few hundred rounds at least."
            );
        else if (perRound * block > int.MaxValue)
            question["steps_per_round"]!.Error(
                $"A round of {perRound * block:N0} replications is past the limit of {int.MaxValue:N0}.",
                "Lower \"steps_per_round\"."
            );

        return new SqgOptions
        {
            Steps = steps,
            StepsPerRound = perRound,
            SeparateThreads = question["threads"]?.Choice("together", "separate") == "separate",
            Differences = question["differences"]?.Choice("forward", "central", "simultaneous") is { } name
                ? Enum.Parse<Differences>(name, ignoreCase: true)
                : null,
            ReplicationsPerStep = (int?)block,
            StepSize = ReadSequence(
                question["step_size"],
                steps,
                size => size is >= 0 and <= double.MaxValue,
                "at least 0"
            ),
            Perturbation = ReadSequence(
                question["perturbation"],
                steps,
                share => share is > 0 and <= 0.5,
                "above 0 and at most 0.5"
            ),
            Smoothing = ReadSequence(
                question["smoothing"],
                steps,
                weight => weight is > 0 and <= 1,
                "above 0 and at most 1"
            ),
            Averaging = ReadSequence(
                question["averaging"],
                steps,
                weight => weight is > 0 and <= 1,
                "above 0 and at most 1"
            ),
            FinalWindow = question["final_window"]?.Integer(1, steps ?? MaxSteps),
        };
    }

    /// <summary>Says where a model was undefined.</summary>
    public static string Words(this ModelFault fault, Plan plan, SqgSettings settings) =>
        $"At {RegionReader.Words(settings.Region.Named(plan, fault.Parameters))}: {fault.Message}";

    private static StepSequence? ReadSequence(Field? field, long? steps, Func<double, bool> isSound, string range)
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
        double last = steps ?? 2_000_000;
        for (double step = 1; step < 2 * last; step *= 2)
        {
            if (sequence.At(Math.Min(step, last)) is var value && isSound(value))
                continue;
            field.Error(
                $"\"{field.Name}\" is {Figures.Number(value)} at step {Math.Min(step, last):N0}.",
                $"It must be {range} at every step."
            );
            return null;
        }

        return sequence;
    }
}
