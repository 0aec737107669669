using System.CommandLine;
using WaterSim.Cli.Terminal;
using WaterSim.Core.Input;
using WaterSim.Experiments.Search;
using static WaterSim.Cli.Commands.NumberOptions;

namespace WaterSim.Cli.Commands.Design;

/// <summary>
/// <c>design search</c>: Cheng's split of a budget, where the spread between candidates and the noise are known.
/// </summary>
internal sealed class DesignSearchCommand : CommandWithExample
{
    public const string Example =
        "watersim design search --spread-sd 0.0322 --noise-sd 0.000563 --population 230 --top 10";

    private const long MaxCandidates = 1_000_000_000;
    private const double DefaultTopPercent = 5;
    private const int DoublingsTabled = 3;

    private readonly Option<double?> spread = Required(
        Positive("--spread-sd", "The standard deviation of the candidates' true means.")
    );
    private readonly Option<double?> noise = Required(
        Number(
            "--noise-sd",
            "That of the error of a run of one year; or, without --years, of one run that takes the whole budget.",
            value => value >= 0,
            "0 or more"
        )
    );
    private readonly Option<long?> years = Whole("--years", "The budget, in simulated years.", 1, 1_000_000_000_000);
    private readonly Option<double?> topPercent = Number(
        "--top-percent",
        $"A candidate is good if it is in this top percentage; {DefaultTopPercent} by default.",
        value => value is >= 1e-4 and < 100,
        "from 0.0001 to below 100"
    );
    private readonly Option<long?> population = Whole(
        "--population",
        "How many candidates there are, if they are a finite list.",
        2,
        MaxCandidates
    );
    private readonly Option<long?> top = Whole(
        "--top",
        "With --population: a candidate is good if it is one of this many best.",
        1,
        MaxCandidates
    );
    private readonly Option<double[]> candidates = List(
        "--candidates",
        "Numbers of candidates to tabulate.",
        value => value is >= 1 and <= MaxCandidates && double.IsInteger(value),
        "whole numbers from 1 to a billion"
    );
    private readonly Option<bool> json = CommonOptions.Json();

    public DesignSearchCommand()
        : base(
            "search",
            "Gives the best split of a budget between the number of random candidates and their length.",
            Example
        )
    {
        AddOptions(spread, noise, years, topPercent, population, top, candidates, json);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        double topShare = ReadTopShare(parsed);
        double relativeNoise = parsed.GetRequiredNumber(noise) / parsed.GetRequiredNumber(spread);
        var budget = new Budget(relativeNoise, parsed.GetValue(years), topShare, parsed.GetValue(population));
        var best = budget.SplitAmong(budget.BestCount());

        double[] asked = parsed.GetValue(candidates) ?? [];
        var tabled =
            asked.Length > 0 ? asked.Select(count => (long)count) : CountsAround(best.Candidates, budget.MaxCount);
        var design = new SearchCalculation(
            best.Candidates,
            best.YearsEach,
            best.Probability,
            TopPercent: Math.Round(100 * topShare, 10),
            Curve: [.. tabled.Select(budget.SplitAmong)]
        );
        Screen.Answer(design, parsed.GetValue(json), Show);
    }

    private double ReadTopShare(ParseResult parsed)
    {
        double? percent = parsed.GetValue(topPercent);
        if (parsed.GetValue(top) is not { } count)
            return (percent ?? DefaultTopPercent) / 100;
        if (percent is not null)
            throw new InputException(null, "There is both --top and --top-percent.", "Keep one.");
        if (parsed.GetValue(population) is { } size && count < size)
            return (double)count / size;

        throw new InputException(
            null,
            "--top needs a larger --population.",
            "Give the number of candidates that there are, or use --top-percent."
        );
    }

    /// <summary>The best count, halved and doubled a few times.</summary>
    private static IEnumerable<long> CountsAround(long best, long max)
    {
        var doublings = Enumerable.Range(-DoublingsTabled, (2 * DoublingsTabled) + 1);
        return doublings.Select(times => (long)Math.Clamp(Math.ScaleB(best, times), 1, max)).Distinct();
    }

    private static void Show(SearchCalculation design)
    {
        string length = design.YearsEach is { } each ? $" for {Figures.Number(each)} years each" : "";
        Screen.Line(
            $"Try {Figures.Count(design.Candidates, "candidate")}{length}. "
                + $"The one that looks best is then in the top {Figures.Number(design.TopPercent)}% "
                + $"with probability {Figures.Percent(design.Probability)}."
        );
        Screen.Line();
        Screen.Table(
            ["candidates", "a good one is tried", "a good one wins"],
            design.Curve.Select(Row),
            textColumns: 0
        );

        static string[] Row(Split split) =>
            [$"{split.Candidates:N0}", Figures.Percent(split.Inclusion), Figures.Percent(split.Probability)];
    }

    /// <summary>A search's budget, in units in which the spread between candidates is 1.</summary>
    private sealed record Budget(double Noise, long? Years, double TopShare, long? Population)
    {
        private const double SpreadVariance = 1;
        private const double MaxNoiseVariance = 1e100;

        public long MaxCount => Math.Min(Math.Min(Years ?? MaxCandidates, MaxCandidates), Population ?? MaxCandidates);

        public long BestCount() => BudgetSplit.BestCount(MaxCount, SpreadVariance, NoiseVariance, TopShare);

        public Split SplitAmong(long candidates)
        {
            double probability = BudgetSplit.Probability(
                candidates,
                SpreadVariance,
                NoiseVariance(candidates),
                TopShare
            );
            return new Split(candidates, (double?)Years / candidates, probability, Inclusion(candidates));
        }

        // With no noise, a good candidate wins whenever one is tried.
        private double Inclusion(long candidates) =>
            Population is { } size
                ? BudgetSplit.Inclusion(candidates, size, TopShare * size)
                : BudgetSplit.Probability(candidates, SpreadVariance, 0, TopShare);

        private double NoiseVariance(long candidates) =>
            Math.Min(MaxNoiseVariance, Noise * Noise * candidates / (Years ?? 1));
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
