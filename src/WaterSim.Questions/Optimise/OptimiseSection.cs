using WaterSim.Core.Input;
using WaterSim.Questions.Findings;
using WaterSim.Reports.Charts;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Optimise;

internal sealed class OptimiseSection : IQuestionSection
{
    // Past the first few parameters, charts are folded away; past the most, the CSV tables alone have them.
    private const int Unfolded = 3,
        MaxCharted = 50,
        MaxSearches = 12,
        Low = 230;

    public IReadOnlyList<(string Label, string Value)> Headlines(StudyResult result)
    {
        var answer = result.AnswerAs<OptimiseAnswer>();
        return
        [
            .. CommonFigures.Headlines(answer.Parameters),
            (EstimateText.Title(result, answer.Objective), EstimateText.Text(answer.Value)),
            ("Gain over the start", answer.Gain is { } gain ? EstimateText.Text(gain) : "unknown"),
        ];
    }

    public IEnumerable<string> Objectives(StudyResult result) => [result.AnswerAs<OptimiseAnswer>().Objective];

    public IEnumerable<Block> Blocks(StudyResult result)
    {
        var answer = result.AnswerAs<OptimiseAnswer>();
        string objective = EstimateText.Title(result, answer.Objective);
        yield return new Heading("The rule");
        yield return new Table(
            "Where searches from different starts end far apart, the parameter matters little or there are several good rules.",
            ["Parameter", "Best", "At the start", "Searches ended between"],
            [
                .. answer.Parameters.Select(entry =>
                    new[]
                    {
                        answer.Flat.Contains(entry.Key) ? $"{entry.Key} (flat)" : entry.Key,
                        Figures.Number(entry.Value),
                        Figures.Number(answer.Searches[0].Start[entry.Key]),
                        $"{Figures.Number(answer.Searches.Min(search => search.End[entry.Key]))} and {Figures.Number(answer.Searches.Max(search => search.End[entry.Key]))}",
                    }
                ),
            ]
        );

        yield return new Heading("How much does each parameter matter?");
        foreach (var block in ForEachParameter(answer, "slices", name => Slice(answer, name, objective)))
            yield return block;

        yield return new Heading("How the search went");
        yield return new Paragraph(Method(answer));
        if (answer.Searches.All(search => search.Steps.Count == 0))
            yield break;
        yield return OverTime(
            answer,
            $"The moving average of {answer.Objective} during each search.",
            objective,
            search => [double.NaN, .. search.Objective]
        );
        foreach (
            var block in ForEachParameter(answer, "paths", name =>
                OverTime(answer, $"The moving average of {name}.", name, search =>
                    [search.Start[name], .. search.Parameters[name]]
                )
            )
        )
            yield return block;
    }

    public IEnumerable<CsvTable> Tables(StudyResult result)
    {
        var answer = result.AnswerAs<OptimiseAnswer>();
        yield return new CsvTable(
            "slices",
            ["parameter", "at", "mean", "half_width"],
            answer.Slices.SelectMany(slice =>
                slice.Value.Select(value => new object[] { slice.Key, value.At, value.Mean, value.HalfWidth })
            )
        );
        yield return new CsvTable(
            "searches",
            ["search", "step", "objective", .. answer.Parameters.Keys],
            answer.Searches.SelectMany(
                (search, number) =>
                    search.Steps.Select(
                        IReadOnlyList<object?> (step, i) =>
                            [
                                number + 1,
                                step,
                                search.Objective[i],
                                .. search.Parameters.Values.Select(values => (object)values[i]),
                            ]
                    )
            )
        );
    }

    private static IEnumerable<Block> ForEachParameter(OptimiseAnswer answer, string what, Func<string, Block> chart)
    {
        Block[] charts = [.. answer.Parameters.Keys.Take(MaxCharted).Select(chart)];
        return charts.Length <= Unfolded + 1
            ? charts
            :
            [
                .. charts[..Unfolded],
                new Details($"The {what} of {charts.Length - Unfolded} more parameters", charts[Unfolded..]),
            ];
    }

    private static Figure Slice(OptimiseAnswer answer, string name, string objective)
    {
        var slice = answer.Slices[name];
        double[] at = [.. slice.Select(value => value.At)];
        return new Chart(
            $"Mean {answer.Objective} as {name} changes and the other parameters stay at their best. {CommonFigures.Better(answer.Direction)}",
            name,
            objective,
            [
                new Band(
                    "95% interval of the change",
                    at,
                    [.. slice.Select(value => value.Mean - value.HalfWidth)],
                    [.. slice.Select(value => value.Mean + value.HalfWidth)]
                ),
                new Line(null, at, [.. slice.Select(value => value.Mean)]),
                new Dots("Best rule", [answer.Parameters[name]], [answer.Value.Mean]) { Colour = 1 },
            ]
        )
        {
            Height = Low,
        }.ToFigure();
    }

    /// <param name="values">At the start, and then at each of a search's steps.</param>
    private static Figure OverTime(
        OptimiseAnswer answer,
        string caption,
        string title,
        Func<SearchPath, IReadOnlyList<double>> values
    )
    {
        var lines = answer
            .Searches.OrderByDescending(search => search.Chosen)
            .Take(MaxSearches)
            .Reverse()
            .Select(search => new Line(
                search.Chosen ? "Chosen search" : "Not chosen",
                [0, .. search.Steps.Select(step => (double)step)],
                values(search)
            )
            {
                Colour = search.Chosen ? 0 : Layer.Grey,
                Thin = !search.Chosen,
            });
        return new Chart(caption, "Step", title, [.. lines]) { Height = Low }.ToFigure();
    }

    private static string Method(OptimiseAnswer answer)
    {
        string step = answer.ReplicationsPerStep is { } block
            ? $"a block of {Figures.Count(block, "replication")}"
            : "one time step of a long simulation";
        return $"The first search took {Figures.Count(answer.Steps, "step")}, each {step}. Side by side, on the same random numbers, it simulated slightly different rules "
            + $"({answer.Differences.ToString().ToLowerInvariant()} differences), and moved towards the better ones every "
            + $"{(answer.StepsPerRound == 1 ? "step" : $"{answer.StepsPerRound:N0} steps")}. {(answer.Settled ? "The chosen rule had settled." : "It had not settled.")}";
    }
}
