using System.CommandLine;
using WaterSim.Cli.Terminal;
using WaterSim.Core.Input;
using WaterSim.Experiments.Comparison;
using static WaterSim.Cli.Commands.NumberOptions;

namespace WaterSim.Cli.Commands.Design;

/// <summary>
/// <c>design compare</c>: Vicens and Schaake's run lengths for two alternatives whose variances and correlations are
/// known.
/// </summary>
internal sealed class DesignCompareCommand : CommandWithExample
{
    public const string Example = "watersim design compare --difference 0.5e6 --variances 3.24e12 --lag1 0.4";

    private const double Rounding = 1e-9;

    private readonly Option<double?> difference = Required(
        Positive("--difference", "The smallest true difference that must be ranked correctly.")
    );
    private readonly Option<double[]> variances = Required(
        List(
            "--variances",
            "The variance of a year's value: one for both alternatives, or one each.",
            value => value >= 0,
            "0 or more"
        )
    );
    private readonly Option<double?> probability = Probability(
        "--probability",
        "The probability of ranking correctly; 0.95 by default."
    );
    private readonly Option<double[]> lag1 = List(
        "--lag1",
        "The correlation of successive years in a Markov process: one, or one each.",
        value => Math.Abs(value) < 1,
        "above -1 and below 1"
    );
    private readonly Option<double[]> hurst = List(
        "--hurst",
        "The Hurst coefficient, for long memory: one, or one each.",
        value => value is > 0 and < 1,
        "above 0 and below 1"
    );
    private readonly Option<double?> crossCorrelation = Number(
        "--cross-correlation",
        "The correlation of the two alternatives in the same year; 0 by default.",
        value => Math.Abs(value) <= 1,
        "from -1 to 1"
    );
    private readonly Option<bool> json = CommonOptions.Json();

    public DesignCompareCommand()
        : base("compare", "Gives the shortest runs that rank two alternatives reliably.", Example)
    {
        AddOptions(difference, variances, probability, lag1, hurst, crossCorrelation, json);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        double wanted = parsed.GetValue(probability) ?? 0.95;
        if (wanted <= 0.5)
        {
            throw new InputException(
                null,
                $"A probability of {wanted} is no better than a guess between two alternatives.",
                "Ask for more than 0.5."
            );
        }

        Screen.Answer(Solve(ReadDesign(parsed), wanted), parsed.GetValue(json), Show);
    }

    private PairDesign ReadDesign(ParseResult parsed)
    {
        double[] variance = ReadPair(parsed, variances) ?? [0, 0];
        double[]? lag1s = ReadPair(parsed, lag1);
        double[]? hursts = ReadPair(parsed, hurst);
        if (lag1s is not null && hursts is not null)
        {
            throw new InputException(
                null,
                "There is both --lag1 and --hurst.",
                "Keep one: --lag1 for short memory, --hurst for long."
            );
        }

        var first = LawOf(0);
        var second = LawOf(1);
        double correlation = parsed.GetValue(crossCorrelation) ?? 0;
        double covariance = correlation * Math.Sqrt(variance[0]) * Math.Sqrt(variance[1]);
        RequirePossible(first, second, correlation, covariance);
        return new PairDesign(
            first,
            second,
            correlation == 0 ? null : _ => covariance,
            parsed.GetRequiredNumber(difference)
        );

        VarianceLaw LawOf(int i) =>
            hursts is null
                ? VarianceLaws.Markov(variance[i], lag1s?[i] ?? 0)
                : VarianceLaws.Fractional(variance[i], hursts[i]);
    }

    /// <summary>A value for each alternative; null if the option is not given.</summary>
    private static double[]? ReadPair(ParseResult parsed, Option<double[]> option)
    {
        double[] values = parsed.GetValue(option) ?? [];
        return values.Length switch
        {
            0 => null,
            1 => [values[0], values[0]],
            2 => values,
            _ => throw new InputException(
                null,
                $"{option.Name} has {values.Length} values.",
                "Give one for both alternatives, or one for each."
            ),
        };
    }

    // Years that offset each other leave a long mean less variance than a year's covariance would take from it.
    private static void RequirePossible(VarianceLaw first, VarianceLaw second, double correlation, double covariance)
    {
        double maxCovariance = Math.Sqrt(first(PairDesign.MaxYears)) * Math.Sqrt(second(PairDesign.MaxYears));
        if (Math.Abs(covariance) > maxCovariance * (1 + Rounding))
        {
            double maxCorrelation = Math.Abs(maxCovariance * correlation / covariance);
            throw new InputException(
                null,
                "No two series with that correlation between years "
                    + $"have a correlation of {correlation} in the same year only.",
                $"Keep --cross-correlation within {Figures.Number(maxCorrelation)} of 0."
            );
        }
    }

    private static CompareDesign Solve(PairDesign design, double probability)
    {
        var (first, second) = design.Years(probability);
        long longer = Math.Max(first, second);
        if (longer >= PairDesign.MaxYears)
        {
            throw new InputException(
                null,
                $"Even {Figures.Number(PairDesign.MaxYears)} years would not be enough.",
                "Raise --difference, or lower --probability."
            );
        }

        // The variances are known, which is as if they were estimated from endless data.
        const double Freedom = double.PositiveInfinity;
        double reliability = design.Reliability(first, second, Freedom);
        return new CompareDesign([first, second], probability, reliability, design.Curve(longer, Freedom));
    }

    private static void Show(CompareDesign design)
    {
        Screen.Line(
            $"Run the first alternative for {Figures.Count(design.Years[0], "year")} "
                + $"and the second for {design.Years[1]:N0}. "
                + $"They are then ranked correctly with probability {Figures.Percent(design.Reliability)}."
        );
        Screen.Line();

        // Every third point, and the answer.
        var shown = design.Curve.Where((point, i) => i % 3 == 0 || point.Years.SequenceEqual(design.Years));
        Screen.Table(["first", "second", "reliability"], shown.Select(Row), textColumns: 0);

        static string[] Row(ReliabilityPoint point) =>
            [$"{point.Years[0]:N0}", $"{point.Years[1]:N0}", Figures.Percent(point.Reliability)];
    }

    private sealed record CompareDesign(long[] Years, double Probability, double Reliability, ReliabilityPoint[] Curve);
}
