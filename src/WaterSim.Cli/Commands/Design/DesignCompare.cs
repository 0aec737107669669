using System.CommandLine;
using WaterSim.Cli.Terminal;
using WaterSim.Core.Input;
using WaterSim.Experiments.Comparison;

namespace WaterSim.Cli.Commands.Design;

/// <summary>
/// <c>design compare</c>: Vicens and Schaake's run lengths for two alternatives whose variances and correlations are
/// known.
/// </summary>
internal static class DesignCompare
{
    public const string Example = "watersim design compare --difference 0.5e6 --variances 3.24e12 --lag1 0.4";

    public static Command Create()
    {
        var difference = NumberOptions
            .Positive("--difference", "The smallest true difference that must be ranked correctly.")
            .Needed();
        var variances = NumberOptions
            .List(
                "--variances",
                "The variance of a year's value: one for both alternatives, or one each.",
                value => value >= 0,
                "0 or more"
            )
            .Needed();
        var probability = NumberOptions.Probability(
            "--probability",
            "The probability of ranking correctly; 0.95 by default."
        );
        var lag1 = NumberOptions.List(
            "--lag1",
            "The correlation of successive years in a Markov process: one, or one each.",
            value => Math.Abs(value) < 1,
            "above -1 and below 1"
        );
        var hurst = NumberOptions.List(
            "--hurst",
            "The Hurst coefficient, for long memory: one, or one each.",
            value => value is > 0 and < 1,
            "above 0 and below 1"
        );
        var cross = NumberOptions.Number(
            "--cross-correlation",
            "The correlation of the two alternatives in the same year; 0 by default.",
            value => Math.Abs(value) <= 1,
            "from -1 to 1"
        );
        var json = CommonOptions.Json();
        var command = new CommandWithExample(
            "compare",
            "Gives the shortest runs that rank two alternatives reliably.",
            Example
        )
        {
            difference,
            variances,
            probability,
            lag1,
            hurst,
            cross,
            json,
        };

        command.SetAction(parsed =>
        {
            double wanted = parsed.GetValue(probability) ?? 0.95;
            if (wanted <= 0.5)
                throw new InputException(
                    null,
                    $"A probability of {wanted} is no better than a guess between two alternatives.",
                    "Ask for more than 0.5."
                );
            var design = Design(
                Pair(parsed, variances)!,
                Pair(parsed, lag1),
                Pair(parsed, hurst),
                parsed.GetValue(cross) ?? 0,
                parsed.GetValue(difference)!.Value
            );
            Show(Solve(design, wanted), parsed.GetValue(json));
        });
        return command;
    }

    private static double[]? Pair(ParseResult parsed, Option<double[]> option) =>
        parsed.GetValue(option) switch
        {
            null or [] => null,
            [var both] => [both, both],
            [_, _] and var each => each,
            var many => throw new InputException(
                null,
                $"{option.Name} has {many.Length} values.",
                "Give one for both alternatives, or one for each."
            ),
        };

    private static PairDesign Design(
        double[] variances,
        double[]? lag1,
        double[]? hurst,
        double cross,
        double difference
    )
    {
        if (lag1 is not null && hurst is not null)
            throw new InputException(
                null,
                "There is both --lag1 and --hurst.",
                "Keep one: --lag1 for short memory, --hurst for long."
            );
        VarianceLaw[] laws =
        [
            .. variances.Select(
                (variance, i) =>
                    hurst is null
                        ? VarianceLaws.Markov(variance, lag1?[i] ?? 0)
                        : VarianceLaws.Fractional(variance, hurst[i])
            ),
        ];
        double covariance = cross * Math.Sqrt(variances[0]) * Math.Sqrt(variances[1]);

        // Years that offset each other leave a long mean less variance than a year's covariance would take from it.
        double most = Math.Sqrt(laws[0](PairDesign.Longest)) * Math.Sqrt(laws[1](PairDesign.Longest));
        if (Math.Abs(covariance) > most * (1 + 1e-9))
        {
            throw new InputException(
                null,
                $"No two series with that correlation between years have a correlation of {cross} in the same year only.",
                $"Keep --cross-correlation within {Figures.Number(Math.Abs(most * cross / covariance))} of 0."
            );
        }

        return new PairDesign(laws[0], laws[1], cross == 0 ? null : _ => covariance, difference);
    }

    private static CompareDesign Solve(PairDesign design, double probability)
    {
        var (first, second) = design.Years(probability);
        if (Math.Max(first, second) >= PairDesign.Longest)
            throw new InputException(
                null,
                $"Even {Figures.Number(PairDesign.Longest)} years would not be enough.",
                "Raise --difference, or lower --probability."
            );
        return new(
            [first, second],
            probability,
            design.Reliability(first, second, double.PositiveInfinity),
            design.Curve(Math.Max(first, second), double.PositiveInfinity)
        );
    }

    private static void Show(CompareDesign design, bool json)
    {
        if (json)
        {
            Screen.Json(design);
            return;
        }

        Screen.Line(
            $"Run the first alternative for {Figures.Count(design.Years[0], "year")} and the second for {design.Years[1]:N0}. "
                + $"They are then ranked correctly with probability {Figures.Percent(design.Reliability)}."
        );
        Screen.Line();
        Screen.Table(
            ["first", "second", "reliability"],
            design
                .Curve.Where((point, i) => i % 3 == 0 || point.Years.SequenceEqual(design.Years))
                .Select(point =>
                    new[] { $"{point.Years[0]:N0}", $"{point.Years[1]:N0}", Figures.Percent(point.Reliability) }
                ),
            textColumns: 0
        );
    }

    private sealed record CompareDesign(long[] Years, double Probability, double Reliability, ReliabilityPoint[] Curve);
}
