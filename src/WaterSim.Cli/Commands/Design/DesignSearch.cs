using System.CommandLine;
using WaterSim.Cli.Terminal;
using WaterSim.Core.Input;
using WaterSim.Experiments.Search;

namespace WaterSim.Cli.Commands.Design;

/// <summary>
/// <c>design search</c>: Cheng's split of a budget, where the spread between candidates and the noise are known.
/// </summary>
internal static class DesignSearch
{
    public const string Example =
        "watersim design search --spread-sd 0.0322 --noise-sd 0.000563 --population 230 --top 10";

    private const long MaxCandidates = 1_000_000_000;

    public static Command Create()
    {
        var spread = NumberOptions
            .Positive("--spread-sd", "The standard deviation of the candidates' true means.")
            .Needed();
        var noise = NumberOptions
            .Number(
                "--noise-sd",
                "That of the error of a run of one year; or, without --years, of one run that takes the whole budget.",
                value => value >= 0,
                "0 or more"
            )
            .Needed();
        var years = CommonOptions.Whole("--years", "The budget, in simulated years.", 1, 1_000_000_000_000);
        var percent = NumberOptions.Number(
            "--top-percent",
            "A candidate is good if it is in this top percentage; 5 by default.",
            value => value is >= 1e-4 and < 100,
            "from 0.0001 to below 100"
        );
        var population = CommonOptions.Whole(
            "--population",
            "How many candidates there are, if they are a finite list.",
            2,
            MaxCandidates
        );
        var top = CommonOptions.Whole(
            "--top",
            "With --population: a candidate is good if it is one of this many best.",
            1,
            MaxCandidates
        );
        var candidates = NumberOptions.List(
            "--candidates",
            "Numbers of candidates to tabulate.",
            value => value is >= 1 and <= MaxCandidates && double.IsInteger(value),
            "whole numbers from 1 to a billion"
        );
        var json = CommonOptions.Json();
        var command = new CommandWithExample(
            "search",
            "Gives the best split of a budget between the number of random candidates and their length.",
            Example
        )
        {
            spread,
            noise,
            years,
            percent,
            population,
            top,
            candidates,
            json,
        };

        command.SetAction(parsed =>
        {
            double share = Share(parsed.GetValue(percent), parsed.GetValue(top), parsed.GetValue(population));
            var budget = new Budget(
                parsed.GetValue(noise)!.Value / parsed.GetValue(spread)!.Value,
                parsed.GetValue(years),
                share,
                parsed.GetValue(population)
            );
            long best = budget.Best();
            var listed = parsed.GetValue(candidates) is [_, ..] counts
                ? counts.Select(count => (long)count)
                : Enumerable
                    .Range(-3, 7)
                    .Select(octave => (long)Math.Clamp(Math.ScaleB(best, octave), 1, budget.Most))
                    .Distinct();
            var chosen = budget.Split(best);
            Show(
                new SearchCalculation(
                    best,
                    chosen.YearsEach,
                    chosen.Probability,
                    Math.Round(100 * share, 10),
                    [.. listed.Select(budget.Split)]
                ),
                parsed.GetValue(json)
            );
        });
        return command;
    }

    private static double Share(double? percent, long? top, long? population) =>
        (percent, top, population) switch
        {
            (_, null, _) => (percent ?? 5) / 100,
            (null, _, not null) when top < population => (double)top / population.Value,
            (null, _, _) => throw new InputException(
                null,
                "--top needs a larger --population.",
                "Give the number of candidates that there are, or use --top-percent."
            ),
            _ => throw new InputException(null, "There is both --top and --top-percent.", "Keep one."),
        };

    private static void Show(SearchCalculation design, bool json)
    {
        if (json)
        {
            Screen.Json(design);
            return;
        }

        Screen.Line(
            $"Try {Figures.Count(design.Candidates, "candidate")}{(design.YearsEach is { } each ? $" for {Figures.Number(each)} years each" : "")}. "
                + $"The one that looks best is then in the top {Figures.Number(design.TopPercent)}% with probability {Figures.Percent(design.Probability)}."
        );
        Screen.Line();
        Screen.Table(
            ["candidates", "a good one is tried", "a good one wins"],
            design.Curve.Select(split =>
                new[] { $"{split.Candidates:N0}", Figures.Percent(split.Inclusion), Figures.Percent(split.Probability) }
            ),
            textColumns: 0
        );
    }

    /// <param name="Noise">The noise's standard deviation over the spread's.</param>
    private sealed record Budget(double Noise, long? Years, double TopShare, long? Population)
    {
        public long Most => Math.Min(Math.Min(Years ?? MaxCandidates, MaxCandidates), Population ?? MaxCandidates);

        public long Best() => BudgetSplit.BestCount(Most, 1, Variance, TopShare);

        public Split Split(long candidates) =>
            new(
                candidates,
                (double?)Years / candidates,
                BudgetSplit.Probability(candidates, 1, Variance(candidates), TopShare),
                Population is { } size
                    ? BudgetSplit.Inclusion(candidates, size, TopShare * size)
                    : BudgetSplit.Probability(candidates, 1, 0, TopShare)
            );

        private double Variance(long candidates) => Math.Min(1e100, Noise * Noise * candidates / (Years ?? 1));
    }

    /// <param name="Inclusion">The chance that any good candidate is tried at all.</param>
    private sealed record Split(long Candidates, double? YearsEach, double Probability, double Inclusion);

    private sealed record SearchCalculation(
        long Candidates,
        double? YearsEach,
        double Probability,
        double TopPercent,
        Split[] Curve
    );
}
