using System.CommandLine;
using WaterSim.Cli.Terminal;
using WaterSim.Core.Input;
using WaterSim.Questions.Keys;
using WaterSim.Questions.RunLength;

namespace WaterSim.Cli.Commands.RunLength;

internal sealed class RunLengthCommand : ICommandDefinition
{
    public Command Create()
    {
        var file = new Argument<string>("SERIES")
        {
            Description = "A text or CSV file with one value to a row, in order of time.",
        };
        var precision = NumberOptions.Positive(
            "--precision",
            "Half the width of the interval wanted for the mean, in the series' unit."
        );
        var relative = NumberOptions.Number(
            "--relative-precision",
            "The same as a share of the mean.",
            share => share is > 0 and < 1,
            "above 0 and below 1, such as 0.01"
        );
        var confidence = NumberOptions.Number(
            "--confidence",
            "The probability that the interval covers the true mean; 0.95 by default.",
            level => level is >= 0.5 and <= RequirementKeys.MaxProbability,
            "from 0.5 to 0.999999, such as 0.95"
        );
        var column = new Option<string>("--column")
        {
            Description = "The column's heading or its number from 1, where there are several.",
            HelpName = "NAME",
        };
        var warmup = CommonOptions.Whole(
            "--warmup",
            "Values to drop from the start; none by default.",
            0,
            int.MaxValue
        );
        var json = CommonOptions.Json();
        var command = new CommandWithExample(
            "runlength",
            "Says how long a simulation must run to know its mean, from output that any simulator wrote.",
            "watersim runlength output.csv --column cost --precision 5"
        )
        {
            file,
            precision,
            relative,
            confidence,
            column,
            warmup,
            json,
        };

        command.SetAction(parsed =>
        {
            var (absolute, share) = (parsed.GetValue(precision), parsed.GetValue(relative));
            if (absolute.HasValue == share.HasValue)
                throw new InputException(
                    null,
                    "runlength needs one precision.",
                    "Give --precision in the series' unit, or --relative-precision, such as 0.01."
                );

            var series = OutputSeries.Read(parsed.GetValue(file)!, parsed.GetValue(column));
            var advice = RunLengthAdvice.Of(
                series,
                (int)(parsed.GetValue(warmup) ?? 0),
                (absolute ?? share)!.Value,
                share.HasValue,
                parsed.GetValue(confidence) ?? 0.95
            );
            foreach (string warning in advice.Warnings)
                Screen.Warning(warning);
            if (parsed.GetValue(json))
                Screen.Json(advice);
            else
                Show(advice);
        });
        return command;
    }

    private static void Show(RunLengthAdvice advice)
    {
        string confidence = Figures.Percent(advice.Confidence),
            more = advice.Required > advice.Count
                ? $"{advice.Required - advice.Count:N0} more than there are"
                : "so there are enough";
        Screen.Line(
            $"The mean of {advice.Column} is {Figures.Number(advice.Mean)} ± {Figures.Number(advice.HalfWidth)}, with {confidence} confidence, from {advice.Count:N0} values."
        );
        Screen.Line(
            $"For ± {Figures.Number(advice.Precision)} it needs {(advice.Converged ? "" : "at least ")}{advice.Required:N0} values, {more}."
        );
        Screen.Line(
            $"The variance of a mean of N values is m / N. m is {Figures.Number(advice.M)}; independent values would have {Figures.Number(advice.Variance)}."
        );
        Screen.Line();
        Screen.Table(
            ["window", "m", ""],
            advice.Windows.Select(rung =>
                new[] { $"{rung.Window:N0}", Figures.Number(rung.M), rung.Window == advice.Window ? "used" : "" }
            ),
            textColumns: 0
        );
    }
}
