using WaterSim.Core.Input;
using WaterSim.Questions.Findings;
using WaterSim.Reports.Charts;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Equilibria;

/// <summary>
/// The report's part for <c>equilibrium</c>: what each player could still gain, and how the equilibrium moves from one
/// alternative to another.
/// </summary>
internal sealed class EquilibriumSection : IQuestionSection
{
    /// <summary>The most parameters, objectives or curves in any one place.</summary>
    public const int MaxShown = 6;

    private const int MaxAlternativesInFull = 12;
    private const int ChartHeight = 240;

    private static readonly string[] CsvColumns =
    [
        "alternative",
        "player",
        "parameter",
        "value",
        "objective",
        "mean",
        "half_width",
        "regret",
        "relative_regret",
    ];

    public IEnumerable<string> Objectives(StudyResult result)
    {
        var players = EndsOf(result)[0].Players.Values;
        return players.Select(player => player.Objective).Distinct().Take(MaxShown);
    }

    public IReadOnlyList<(string Label, string Value)> Headlines(StudyResult result)
    {
        if (EndsOf(result) is not [var only])
            return [];
        var shown = only.Parameters.Take(MaxShown);
        return [.. shown.Select(parameter => (parameter.Key, Figures.Number(parameter.Value)))];
    }

    public IEnumerable<Block> Blocks(StudyResult result)
    {
        var ends = EndsOf(result);
        if (ends is [var only])
        {
            List<Block> blocks = [new Heading("What each player could still gain"), .. InFull(only)];
            if (only.Benchmarks.Count > 0)
                blocks.Add(OverviewTable(ends));
            return blocks;
        }

        return
        [
            new Heading("How the equilibrium moves"),
            .. SweepCharts.Of(result.Alternatives, ends),
            OverviewTable(ends),
            .. ends.Take(MaxAlternativesInFull).Select(end => new Details(end.Name, [.. InFull(end)])),
        ];
    }

    public IEnumerable<CsvTable> Tables(StudyResult result) =>
        [new CsvTable("equilibrium", CsvColumns, EndsOf(result).SelectMany(CsvRows))];

    private static IReadOnlyList<EquilibriumPoint> EndsOf(StudyResult result) =>
        result.AnswerAs<EquilibriumAnswer>().Alternatives;

    private static IEnumerable<object?[]> CsvRows(EquilibriumPoint end)
    {
        foreach (var (name, player) in end.Players)
        {
            foreach (var (parameter, value) in player.Parameters)
                yield return [end.Name, name, parameter, value, .. CellsOf(player)];
        }
    }

    private static object?[] CellsOf(PlayerOutcome player) =>
        [player.Objective, player.Value.Mean, player.Value.HalfWidth, player.Regret.Mean, player.RelativeRegret];

    private static string Percent(double share) => double.IsFinite(share) ? Figures.Percent(share) : "over 100%";

    private static Table OverviewTable(IReadOnlyList<EquilibriumPoint> ends)
    {
        var first = ends[0];
        string[] columns =
        [
            "alternative",
            .. first.Parameters.Keys.Take(MaxShown),
            .. first.Benchmarks.Keys,
            "largest regret",
        ];
        return new Table("Where the players settle.", columns, [.. ends.Select(Row)]);

        static string[] Row(EquilibriumPoint end)
        {
            var values = end.Parameters.Values.Take(MaxShown).Concat(end.Benchmarks.Values);
            return [end.Name, .. values.Select(Figures.Number), Percent(end.Players.Values.Max(RelativeRegret))];
        }

        // A result stores an infinite share as null, which reads back as NaN.
        static double RelativeRegret(PlayerOutcome player) =>
            double.IsNaN(player.RelativeRegret) ? double.PositiveInfinity : player.RelativeRegret;
    }

    private static IEnumerable<Block> InFull(EquilibriumPoint end)
    {
        List<Block> blocks = [PlayerTable(end), .. PayoffCharts(end).Take(MaxShown)];
        if (end.Steps.Count > 1)
            blocks.Add(PathChart(end));
        return blocks;
    }

    private static Table PlayerTable(EquilibriumPoint end)
    {
        const string Caption =
            "Values and regrets on fresh paths, with 95% intervals. A leader's regret is with the others responding.";
        string[] columns = ["player", "choice", "objective", "value", "regret", "share of value"];
        var rows = end.Players.Select(entry => Row(entry.Key, entry.Value));
        return new Table(Caption, columns, [.. rows]) { TextColumns = 3 };

        static string[] Row(string name, PlayerOutcome player) =>
            [
                player.Leads ? $"{name} (leads)" : name,
                string.Join(", ", player.Parameters.Select(choice => ParameterText.Equation(choice.Key, choice.Value))),
                player.Objective,
                EstimateText.Text(player.Value),
                EstimateText.Text(player.Regret),
                Percent(player.RelativeRegret),
            ];
    }

    private static IEnumerable<Figure> PayoffCharts(EquilibriumPoint end)
    {
        foreach (var (name, player) in end.Players)
        {
            foreach (string parameter in player.Grid.Keys)
                yield return PayoffChart(name, player, parameter);
        }
    }

    private static Figure PayoffChart(string name, PlayerOutcome player, string parameter)
    {
        var grid = player.Grid[parameter];
        double[] x = [.. grid.Select(payoff => payoff.At)];
        double[] changes = [.. grid.Select(payoff => payoff.Change)];
        double[] halfWidths = [.. grid.Select(payoff => payoff.HalfWidth)];

        // A leader's policies may differ in other parameters too, so no line joins them.
        List<Layer> layers = player.Leads
            ? [new Dots("policies tried", x, changes) { YError = halfWidths }]
            : [CommonFigures.IntervalBand("95% interval", x, changes, halfWidths), new Line("mean", x, changes)];
        layers.Add(CommonFigures.AnswerDot("end point", player.Parameters[parameter], 0));

        string how = player.Leads ? ", and the others responded" : " alone";
        string caption = $"If \"{name}\" changed {parameter}{how}.";
        var chart = new Chart(caption, parameter, $"change in {player.Objective}", layers) { Height = ChartHeight };
        return chart.ToFigure();
    }

    private static Figure PathChart(EquilibriumPoint end)
    {
        double[] steps = [.. end.Steps];
        var paths = end.Players.Values.SelectMany(player => player.Path).Take(MaxShown);
        Layer[] lines = [.. paths.Select((path, i) => new Line(path.Key, steps, path.Value) { Colour = i })];
        string caption = end.Searches > 1 ? $"The last of {end.Searches} searches." : "The search.";
        return new Chart(caption, "step", "moving average", lines) { Height = ChartHeight }.ToFigure();
    }
}
