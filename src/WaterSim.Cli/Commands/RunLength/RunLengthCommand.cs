using System.CommandLine;
using WaterSim.Cli.Terminal;
using WaterSim.Core.Input;
using WaterSim.Questions.Keys;
using WaterSim.Questions.RunLength;

namespace WaterSim.Cli.Commands.RunLength;

/// <summary><c>runlength</c>: Fishman's run length, for output that any simulator wrote.</summary>
internal sealed class RunLengthCommand : CommandWithExample
{
    private readonly Argument<string> file = new("SERIES")
    {
        Description = "A text or CSV file with one value to a row, in order of time.",
    };
    private readonly Option<double?> absolutePrecision = NumberOptions.Positive(
        "--precision",
        "Half the width of the interval wanted for the mean, in the series' unit."
    );
    private readonly Option<double?> relativePrecision = NumberOptions.Number(
        "--relative-precision",
        "The same as a share of the mean.",
        share => share is > 0 and < 1,
        "above 0 and below 1, such as 0.01"
    );
    private readonly Option<double?> confidence = NumberOptions.Number(
        "--confidence",
        "The probability that the interval covers the true mean; 0.95 by default.",
        level => level is >= 0.5 and <= RequirementKeys.MaxProbability,
        "from 0.5 to 0.999999, such as 0.95"
    );
    private readonly Option<string> column = new("--column")
    {
        Description = "The column's heading or its number from 1, where there are several.",
        HelpName = "NAME",
    };
    private readonly Option<long?> warmup = NumberOptions.Whole(
        "--warmup",
        "Values to drop from the start; none by default.",
        0,
        int.MaxValue
    );
    private readonly Option<bool> json = CommonOptions.Json();

    public RunLengthCommand()
        : base(
            "runlength",
            "Says how long a simulation must run to know its mean, from output that any simulator wrote.",
            "watersim runlength output.csv --column cost --precision 5"
        )
    {
        Arguments.Add(file);
        AddOptions(absolutePrecision, relativePrecision, confidence, column, warmup, json);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var (precision, isRelative) = ReadPrecision(parsed);
        var series = OutputSeries.Read(parsed.GetRequiredValue(file), parsed.GetValue(column));
        int dropped = (int)(parsed.GetValue(warmup) ?? 0);
        var advice = RunLengthAdvice.Of(series, dropped, precision, isRelative, parsed.GetValue(confidence) ?? 0.95);

        foreach (string warning in advice.Warnings)
            Screen.Warning(warning);
        Screen.Answer(advice, parsed.GetValue(json), Show);
    }

    private (double Precision, bool IsRelative) ReadPrecision(ParseResult parsed) =>
        (parsed.GetValue(absolutePrecision), parsed.GetValue(relativePrecision)) switch
        {
            (double absolute, null) => (absolute, false),
            (null, double relative) => (relative, true),
            _ => throw new InputException(
                null,
                "runlength needs one precision.",
                "Give --precision in the series' unit, or --relative-precision, such as 0.01."
            ),
        };

    private static void Show(RunLengthAdvice advice)
    {
        Screen.Line(
            $"The mean of {advice.Column} is {Figures.Number(advice.Mean)} ± {Figures.Number(advice.HalfWidth)}, "
                + $"with {Figures.Percent(advice.Confidence)} confidence, from {advice.Count:N0} values."
        );

        string needed = advice.Converged ? $"{advice.Required:N0}" : $"at least {advice.Required:N0}";
        string shortfall =
            advice.Required > advice.Count
                ? $"{advice.Required - advice.Count:N0} more than there are"
                : "so there are enough";
        Screen.Line($"For ± {Figures.Number(advice.Precision)} it needs {needed} values, {shortfall}.");
        Screen.Line(
            "The variance of a mean of N values is m / N. "
                + $"m is {Figures.Number(advice.M)}; independent values would have {Figures.Number(advice.Variance)}."
        );

        var rows = advice.Windows.Select(tried =>
            new[] { $"{tried.Window:N0}", Figures.Number(tried.M), tried.Window == advice.Window ? "used" : "" }
        );
        Screen.Line();
        Screen.Table(["window", "m", ""], rows, textColumns: 0);
    }
}
