using WaterSim.Core.Input;
using WaterSim.Questions.Findings;
using WaterSim.Reports.Charts;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Optimise;

/// <summary>
/// The report's part for <c>optimize</c>: the rule, a slice through it for each parameter, and the searches' paths.
/// </summary>
internal sealed class OptimiseSection : IQuestionSection
{
    // Past the first few parameters, charts are folded away; past the most, the CSV tables alone have them.
    private const int UnfoldedCharts = 3;
    private const int MaxCharts = 50;

    private const int MaxSearchesDrawn = 12;
    private const int ChartHeight = 230;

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
        string objectiveTitle = EstimateText.Title(result, answer.Objective);
        List<Block> blocks =
        [
            new Heading("The rule"),
            RuleTable(answer),
            new Heading("How much does each parameter matter?"),
            .. ChartForEachParameter(answer, "slices", name => SliceChart(answer, name, objectiveTitle)),
            new Heading("How the search went"),
            new Paragraph(HowItSearched(answer)),
        ];
        if (answer.Searches.Any(search => search.Steps.Count > 0))
        {
            blocks.Add(ObjectivePathChart(answer, objectiveTitle));
            blocks.AddRange(ChartForEachParameter(answer, "paths", name => ParameterPathChart(answer, name)));
        }

        return blocks;
    }

    public IEnumerable<CsvTable> Tables(StudyResult result)
    {
        var answer = result.AnswerAs<OptimiseAnswer>();
        string[] searchColumns = ["search", "step", "objective", .. answer.Parameters.Keys];
        return
        [
            new CsvTable("slices", ["parameter", "at", "mean", "half_width"], SliceRows(answer)),
            new CsvTable("searches", searchColumns, answer.Searches.SelectMany(SearchRows)),
        ];
    }

    private static IEnumerable<object[]> SliceRows(OptimiseAnswer answer)
    {
        foreach (var (parameter, slice) in answer.Slices)
        {
            foreach (var point in slice)
                yield return [parameter, point.At, point.Mean, point.HalfWidth];
        }
    }

    private static IEnumerable<object[]> SearchRows(SearchPath search, int index)
    {
        foreach (var (i, step) in search.Steps.Index())
            yield return [index + 1, step, search.Objective[i], .. search.Parameters.Values.Select(path => path[i])];
    }

    private static Table RuleTable(OptimiseAnswer answer)
    {
        const string Caption =
            "Where searches from different starts end far apart, "
            + "the parameter matters little or there are several good rules.";
        string[] columns = ["Parameter", "Best", "At the start", "Searches ended between"];
        return new Table(Caption, columns, [.. answer.Parameters.Keys.Select(Row)]);

        string[] Row(string name)
        {
            double[] ends = [.. answer.Searches.Select(search => search.End[name])];
            return
            [
                answer.Flat.Contains(name) ? $"{name} (flat)" : name,
                Figures.Number(answer.Parameters[name]),
                Figures.Number(answer.Searches[0].Start[name]),
                $"{Figures.Number(ends.Min())} and {Figures.Number(ends.Max())}",
            ];
        }
    }

    /// <param name="what">What the charts show, for the title of the fold.</param>
    private static Block[] ChartForEachParameter(OptimiseAnswer answer, string what, Func<string, Block> draw)
    {
        // One chart is not worth a fold.
        Block[] charts = [.. answer.Parameters.Keys.Take(MaxCharts).Select(draw)];
        if (charts.Length <= UnfoldedCharts + 1)
            return charts;

        var folded = charts[UnfoldedCharts..];
        return [.. charts[..UnfoldedCharts], new Details($"The {what} of {folded.Length} more parameters", folded)];
    }

    private static Figure SliceChart(OptimiseAnswer answer, string name, string objectiveTitle)
    {
        var slice = answer.Slices[name];
        double[] x = [.. slice.Select(point => point.At)];
        double[] means = [.. slice.Select(point => point.Mean)];
        double[] halfWidths = [.. slice.Select(point => point.HalfWidth)];
        Layer[] layers =
        [
            CommonFigures.IntervalBand("95% interval of the change", x, means, halfWidths),
            new Line(null, x, means),
            CommonFigures.AnswerDot("Best rule", answer.Parameters[name], answer.Value.Mean),
        ];

        string caption =
            $"Mean {answer.Objective} as {name} changes and the other parameters stay at their best. "
            + CommonFigures.WhichIsBetter(answer.Direction);
        return new Chart(caption, name, objectiveTitle, layers) { Height = ChartHeight }.ToFigure();
    }

    // The objective has no estimate at the start.
    private static Figure ObjectivePathChart(OptimiseAnswer answer, string objectiveTitle)
    {
        string caption = $"The moving average of {answer.Objective} during each search.";
        return PathChart(answer, caption, objectiveTitle, search => [double.NaN, .. search.Objective]);
    }

    private static Figure ParameterPathChart(OptimiseAnswer answer, string name)
    {
        string caption = $"The moving average of {name}.";
        return PathChart(answer, caption, name, search => [search.Start[name], .. search.Parameters[name]]);
    }

    /// <param name="values">At the start, and then at each of a search's steps.</param>
    private static Figure PathChart(
        OptimiseAnswer answer,
        string caption,
        string title,
        Func<SearchPath, double[]> values
    )
    {
        // The chosen search is always drawn, and last, so that it lies on top.
        var drawn = answer.Searches.OrderByDescending(search => search.Chosen).Take(MaxSearchesDrawn).Reverse();
        return new Chart(caption, "Step", title, [.. drawn.Select(LineOf)]) { Height = ChartHeight }.ToFigure();

        Line LineOf(SearchPath search)
        {
            double[] steps = [0, .. search.Steps];
            if (search.Chosen)
                return new Line("Chosen search", steps, values(search));
            return new Line("Not chosen", steps, values(search)) { Colour = Layer.Grey, Thin = true };
        }
    }

    private static string HowItSearched(OptimiseAnswer answer)
    {
        string step = answer.ReplicationsPerStep is { } replications
            ? $"a block of {Figures.Count(replications, "replication")}"
            : "one time step of a long simulation";
        string differences = answer.Differences.ToString().ToLowerInvariant();
        string round = answer.StepsPerRound == 1 ? "step" : $"{answer.StepsPerRound:N0} steps";
        string ending = answer.Settled ? "The chosen rule had settled." : "It had not settled.";
        return $"The first search took {Figures.Count(answer.Steps, "step")}, each {step}. "
            + "Side by side, on the same random numbers, it simulated slightly different rules "
            + $"({differences} differences), and moved towards the better ones every {round}. {ending}";
    }
}
