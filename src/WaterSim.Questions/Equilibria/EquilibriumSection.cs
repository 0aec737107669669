using WaterSim.Core.Input;
using WaterSim.Reports.Charts;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Equilibria;

internal sealed class EquilibriumSection : IQuestionSection
{
    private const int MaxCharts = 6,
        MaxAlternatives = 12,
        Low = 240;

    public IEnumerable<string> Objectives(StudyResult result) =>
        result
            .AnswerAs<EquilibriumAnswer>()
            .Alternatives[0]
            .Players.Values.Select(player => player.Objective)
            .Distinct()
            .Take(MaxCharts);

    public IReadOnlyList<(string Label, string Value)> Headlines(StudyResult result) =>
        result.AnswerAs<EquilibriumAnswer>().Alternatives is [var only]
            ? [.. only.Parameters.Take(MaxCharts).Select(entry => (entry.Key, Figures.Number(entry.Value)))]
            : [];

    public IEnumerable<Block> Blocks(StudyResult result)
    {
        var ends = result.AnswerAs<EquilibriumAnswer>().Alternatives;
        if (ends is [var only])
            return
            [
                new Heading("What each player could still gain"),
                .. InFull(only),
                .. only.Benchmarks.Count > 0 ? [Overview(ends)] : (Block[])[],
            ];
        return
        [
            new Heading("How the equilibrium moves"),
            .. Sweep(result, ends),
            Overview(ends),
            .. ends.Take(MaxAlternatives).Select(end => new Details(end.Name, [.. InFull(end)])),
        ];
    }

    public IEnumerable<CsvTable> Tables(StudyResult result) =>
        [
            new CsvTable(
                "equilibrium",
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
                ],
                from end in result.AnswerAs<EquilibriumAnswer>().Alternatives
                from player in end.Players
                from parameter in player.Value.Parameters
                let own = player.Value
                select new object?[]
                {
                    end.Name,
                    player.Key,
                    parameter.Key,
                    parameter.Value,
                    own.Objective,
                    own.Value.Mean,
                    own.Value.HalfWidth,
                    own.Regret.Mean,
                    own.RelativeRegret,
                }
            ),
        ];

    private static string Percent(double share) => double.IsFinite(share) ? Figures.Percent(share) : "over 100%";

    private static Table Overview(IReadOnlyList<EquilibriumPoint> ends) =>
        new(
            "Where the players settle.",
            ["alternative", .. ends[0].Parameters.Keys.Take(MaxCharts), .. ends[0].Benchmarks.Keys, "largest regret"],
            [
                .. ends.Select(end =>
                    (string[])
                        [
                            end.Name,
                            .. end
                                .Parameters.Values.Take(MaxCharts)
                                .Concat(end.Benchmarks.Values)
                                .Select(Figures.Number),
                            Percent(
                                end.Players.Values.Select(player => player.RelativeRegret)
                                    .Max(share => double.IsNaN(share) ? double.PositiveInfinity : share)
                            ),
                        ]
                ),
            ]
        );

    // Each chosen parameter against the one that the alternatives vary most, with a curve for each combination of the
    // others.
    private static IEnumerable<Block> Sweep(StudyResult result, IReadOnlyList<EquilibriumPoint> ends)
    {
        int Values(string name) => result.Alternatives.DistinctBy(alternative => alternative.Parameters[name]).Count();
        string[] varied =
        [
            .. result
                .Alternatives[0]
                .Parameters.Keys.Except(ends[0].Parameters.Keys)
                .Where(name => Values(name) > 1)
                .OrderByDescending(Values),
        ];
        if (varied.Length == 0)
            yield break;

        var points = result
            .Alternatives.Zip(ends, (alternative, end) => (Given: alternative.Parameters, End: end))
            .OrderBy(point => point.Given[varied[0]])
            .ToList();
        var curves = points
            .GroupBy(point =>
                string.Join(", ", varied.Skip(1).Select(name => $"{name} = {Figures.Number(point.Given[name])}"))
            )
            .Take(MaxCharts)
            .ToList();
        foreach (string chosen in ends[0].Parameters.Keys.Take(ends[0].Benchmarks.Count > 0 ? 1 : MaxCharts))
        {
            List<Layer> layers = [];
            foreach (var (i, curve) in curves.Index())
            {
                double[] x = [.. curve.Select(point => point.Given[varied[0]])],
                    y = [.. curve.Select(point => point.End.Parameters[chosen])];
                layers.AddRange([
                    new Line(curve.Key.Length > 0 ? curve.Key : chosen, x, y) { Colour = i },
                    new Dots(null, x, y) { Colour = i },
                ]);
            }

            foreach (var (i, name) in ends[0].Benchmarks.Keys.Index())
                layers.Add(
                    new Line(
                        name,
                        [.. curves[0].Select(point => point.Given[varied[0]])],
                        [.. curves[0].Select(point => point.End.Benchmarks[name])]
                    )
                    {
                        Colour = curves.Count + i,
                        Dashed = true,
                    }
                );
            yield return new Chart(
                $"{chosen} at the equilibrium, against {varied[0]}.",
                varied[0],
                chosen,
                layers
            ).ToFigure();
        }
    }

    private static IEnumerable<Block> InFull(EquilibriumPoint end)
    {
        yield return new Table(
            "Values and regrets on fresh paths, with 95% intervals. A leader's regret is with the others responding.",
            ["player", "choice", "objective", "value", "regret", "share of value"],
            [
                .. end.Players.Select(entry =>
                    (string[])
                        [
                            entry.Value.Leads ? $"{entry.Key} (leads)" : entry.Key,
                            string.Join(
                                ", ",
                                entry.Value.Parameters.Select(choice =>
                                    $"{choice.Key} = {Figures.Number(choice.Value)}"
                                )
                            ),
                            entry.Value.Objective,
                            EstimateText.Text(entry.Value.Value),
                            EstimateText.Text(entry.Value.Regret),
                            Percent(entry.Value.RelativeRegret),
                        ]
                ),
            ]
        )
        {
            TextColumns = 3,
        };

        foreach (
            var (name, player, parameter) in end
                .Players.SelectMany(entry => entry.Value.Grid.Keys.Select(key => (entry.Key, entry.Value, key)))
                .Take(MaxCharts)
        )
            yield return Replies(name, player, parameter);

        double[] steps = [.. end.Steps.Select(step => (double)step)];
        Layer[] paths =
        [
            .. end
                .Players.Values.SelectMany(player => player.Path)
                .Take(MaxCharts)
                .Select((entry, i) => new Line(entry.Key, steps, entry.Value) { Colour = i }),
        ];
        if (steps.Length > 1)
            yield return new Chart(
                end.Searches > 1 ? $"The last of {end.Searches} searches." : "The search.",
                "step",
                "moving average",
                paths
            )
            {
                Height = Low,
            }.ToFigure();
    }

    private static Figure Replies(string name, PlayerOutcome player, string parameter)
    {
        var grid = player.Grid[parameter];
        double[] x = [.. grid.Select(point => point.At)],
            y = [.. grid.Select(point => point.Change)];
        Layer[] curve = player.Leads
            ? [new Dots("policies tried", x, y) { YError = [.. grid.Select(point => point.HalfWidth)] }]
            :
            [
                new Band(
                    "95% interval",
                    x,
                    [.. grid.Select(point => point.Change - point.HalfWidth)],
                    [.. grid.Select(point => point.Change + point.HalfWidth)]
                ),
                new Line("mean", x, y),
            ];
        string caption =
            $"If \"{name}\" changed {parameter}{(player.Leads ? ", and the others responded" : " alone")}.";
        return new Chart(
            caption,
            parameter,
            $"change in {player.Objective}",
            [.. curve, new Dots("end point", [player.Parameters[parameter]], [0]) { Colour = 1 }]
        )
        {
            Height = Low,
        }.ToFigure();
    }
}
