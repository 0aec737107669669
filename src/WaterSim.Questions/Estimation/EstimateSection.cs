using WaterSim.Core.Input;
using WaterSim.Experiments.RunLength;
using WaterSim.Questions.Findings;
using WaterSim.Questions.Keys;
using WaterSim.Reports.Charts;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Estimation;

/// <summary>The report's part for <c>estimate</c>: the means, and the years that their precision took.</summary>
internal sealed class EstimateSection : IQuestionSection
{
    private const int MaxCurves = 6;

    // The first colour that no curve has.
    private const int DotColour = MaxCurves;

    // A curve of half-widths runs from a hundredth of its run's length to a hundred times that.
    private static readonly double[] MultiplesOfLength = [0.01, 1, 100];

    public IReadOnlyList<(string Label, string Value)> Headlines(StudyResult result)
    {
        var answer = result.AnswerAs<EstimateAnswer>();
        List<(string Label, string Value)> headlines = [];
        if (answer.Estimates.Count == 1)
            headlines.Add((EstimateText.Title(result, answer.Output), Text(answer.Estimates.Values.Single())));
        headlines.Add(("Confidence", Figures.Percent(answer.Confidence)));
        headlines.Add(("Years", $"{answer.Years.Values.Sum():N0}"));
        return headlines;
    }

    public IEnumerable<string> Objectives(StudyResult result) => [result.AnswerAs<EstimateAnswer>().Output];

    public IEnumerable<Block> Blocks(StudyResult result)
    {
        var answer = result.AnswerAs<EstimateAnswer>();
        string title = EstimateText.Title(result, answer.Output);
        var all = answer.Estimates.Select(entry => new NamedEstimate(entry.Key, entry.Value, answer.Years[entry.Key]));
        NamedEstimate[] shown = [.. all.Take(CommonFigures.MaxRows)];

        yield return new Heading("How long did it take to know?");
        if (shown.Length > 1)
            yield return MeanChart(answer, shown, title);
        yield return LengthTable(answer, shown, title);

        NamedEstimate[] varying = [.. shown.Where(named => named.Estimate.HalfWidth > 0).Take(MaxCurves)];
        if (varying.Length == 0)
            yield break;

        yield return HalfWidthChart(varying);
        if (answer.Method == LongRunKeys.BySingleRun)
            yield return WindowChart(varying);
    }

    private static string Text(MeanEstimate estimate) =>
        EstimateText.Text(new Estimate(estimate.Mean, estimate.HalfWidth));

    private static string WhichAreShown(EstimateAnswer answer, NamedEstimate[] shown) =>
        answer.Estimates.Count > shown.Length
            ? $" of the first {shown.Length} of {answer.Estimates.Count:N0} alternatives"
            : "";

    private static Figure MeanChart(EstimateAnswer answer, NamedEstimate[] shown, string title)
    {
        string confidence = Figures.Percent(answer.Confidence);
        string caption = $"Mean {answer.Output}{WhichAreShown(answer, shown)}, with {confidence} intervals.";
        var rows = shown.Select(named => new IntervalRow(named.Name, named.Estimate.Mean, named.Estimate.HalfWidth));
        return new IntervalChart(caption, title, [.. rows]).ToFigure();
    }

    private static Table LengthTable(EstimateAnswer answer, NamedEstimate[] shown, string title)
    {
        string caption =
            $"The estimates{WhichAreShown(answer, shown)}. The variance of a mean is m divided by the years.";
        var methodColumns = CellsOfMethod(shown[0].Estimate).Select(cell => cell.Column);
        return new Table(caption, ["Alternative", title, "Years", "m", .. methodColumns], [.. shown.Select(Row)]);

        static string[] Row(NamedEstimate named)
        {
            var estimate = named.Estimate;
            var methodCells = CellsOfMethod(estimate).Select(cell => cell.Text);
            return [named.Name, Text(estimate), $"{named.Years:N0}", Figures.Number(estimate.M), .. methodCells];
        }
    }

    // What only this method of estimating has to show.
    private static (string Column, string Text)[] CellsOfMethod(MeanEstimate estimate)
    {
        if (estimate.Extend is null)
            return [("Warm-up dropped (years)", $"{estimate.WarmupYears:N0}")];
        if (estimate.Extend == ReplicationExtension.None)
            return [];

        return
        [
            ("Years to add if all replications run on", $"{estimate.ExtraYearsAll:N0}"),
            ("If only one does", estimate.ExtraYearsOne is { } years ? $"{years:N0}" : "never enough"),
        ];
    }

    private static Figure HalfWidthChart(NamedEstimate[] shown)
    {
        double[] years = [.. shown.Select(named => (double)named.Years)];
        double[] halfWidths = [.. shown.Select(named => named.Estimate.HalfWidth)];
        Layer[] layers = [.. shown.Select(Curve), new Dots("This run", years, halfWidths) { Colour = DotColour }];

        const string Caption = "Halving the interval takes four times the years.";
        var chart = new Chart(Caption, "Years", "Half-width", layers) { LogX = true, LogY = true };
        return chart.ToFigure();

        Line Curve(NamedEstimate named, int i)
        {
            double[] x = [.. MultiplesOfLength.Select(multiple => multiple * named.Years)];
            double[] y = [.. MultiplesOfLength.Select(multiple => named.Estimate.HalfWidth / Math.Sqrt(multiple))];
            return new Line(shown.Length > 1 ? named.Name : null, x, y) { Colour = i };
        }
    }

    private static Figure WindowChart(NamedEstimate[] shown)
    {
        double[] windowsUsed = [.. shown.Select(named => (double)named.Estimate.Window.GetValueOrDefault())];
        double[] estimatesUsed = [.. shown.Select(named => named.Estimate.M)];
        Layer[] layers = [.. shown.Select(Curve), new Dots("Used", windowsUsed, estimatesUsed) { Colour = DotColour }];

        const string Caption =
            "The estimate of m should level off once the window outlasts the correlation between years. "
            + "The widest windows are noisy.";
        var chart = new Chart(Caption, "Window (years)", "m", layers) { LogX = true, FromZero = true };
        return chart.ToFigure();

        Line Curve(NamedEstimate named, int i)
        {
            var estimates = named.Estimate.Windows ?? [];
            double[] x = [.. estimates.Select(estimate => (double)estimate.Window)];
            double[] y = [.. estimates.Select(estimate => estimate.M)];
            return new Line(shown.Length > 1 ? named.Name : null, x, y) { Colour = i };
        }
    }

    /// <summary>One alternative's estimate, with the years that it took.</summary>
    private sealed record NamedEstimate(string Name, MeanEstimate Estimate, long Years);
}
