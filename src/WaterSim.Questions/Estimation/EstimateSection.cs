using WaterSim.Core.Input;
using WaterSim.Experiments.RunLength;
using WaterSim.Questions.Findings;
using WaterSim.Reports.Charts;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Estimation;

internal sealed class EstimateSection : IQuestionSection
{
    private const int MaxCurves = 6;

    public IReadOnlyList<(string Label, string Value)> Headlines(StudyResult result)
    {
        var answer = result.AnswerAs<EstimateAnswer>();
        (string, string)[] always =
        [
            ("Confidence", Figures.Percent(answer.Confidence)),
            ("Years", $"{answer.Years.Values.Sum():N0}"),
        ];
        return answer.Estimates.Values.ToList() is [var only]
            ? [(EstimateText.Title(result, answer.Output), Text(only)), .. always]
            : always;
    }

    public IEnumerable<string> Objectives(StudyResult result) => [result.AnswerAs<EstimateAnswer>().Output];

    public IEnumerable<Block> Blocks(StudyResult result)
    {
        var answer = result.AnswerAs<EstimateAnswer>();
        var (title, shown) = (
            EstimateText.Title(result, answer.Output),
            answer.Estimates.Take(CommonFigures.Shown).ToList()
        );
        string which =
            answer.Estimates.Count > shown.Count
                ? $" of the first {shown.Count} of {answer.Estimates.Count:N0} alternatives"
                : "";
        yield return new Heading("How long did it take to know?");
        if (shown.Count > 1)
        {
            yield return new IntervalChart(
                $"Mean {answer.Output}{which}, with {Figures.Percent(answer.Confidence)} intervals.",
                title,
                [.. shown.Select(entry => new IntervalRow(entry.Key, entry.Value.Mean, entry.Value.HalfWidth))]
            ).ToFigure();
        }

        yield return Lengths(answer, shown, title, which);
        var varying = shown.Where(entry => entry.Value.HalfWidth > 0).Take(MaxCurves).ToList();
        if (varying.Count > 0)
            yield return Precision(answer, varying);
        if (varying is [{ Value.Windows: not null }, ..])
            yield return Windows(varying);
    }

    private static string Text(MeanEstimate estimate) =>
        EstimateText.Text(new Estimate(estimate.Mean, estimate.HalfWidth));

    private static Table Lengths(
        EstimateAnswer answer,
        List<KeyValuePair<string, MeanEstimate>> shown,
        string title,
        string which
    )
    {
        (string Title, Func<MeanEstimate, string> Cell)[] more = shown[0].Value.Extend switch
        {
            null => [("Warm-up dropped (years)", estimate => $"{estimate.WarmupYears:N0}")],
            ReplicationExtension.None => [],
            _ =>
            [
                ("Years to add if all replications run on", estimate => $"{estimate.ExtraYearsAll:N0}"),
                ("If only one does", estimate => estimate.ExtraYearsOne is { } years ? $"{years:N0}" : "never enough"),
            ],
        };
        return new Table(
            $"The estimates{which}. The variance of a mean is m divided by the years.",
            ["Alternative", title, "Years", "m", .. more.Select(column => column.Title)],
            [
                .. shown.Select(
                    IReadOnlyList<string> (entry) =>
                        [
                            entry.Key,
                            Text(entry.Value),
                            $"{answer.Years[entry.Key]:N0}",
                            Figures.Number(entry.Value.M),
                            .. more.Select(column => column.Cell(entry.Value)),
                        ]
                ),
            ]
        );
    }

    private static Figure Precision(EstimateAnswer answer, List<KeyValuePair<string, MeanEstimate>> shown)
    {
        double[] multiples = [0.01, 1, 100];
        var lines = shown.Select(
            (entry, i) =>
                new Line(
                    shown.Count > 1 ? entry.Key : null,
                    [.. multiples.Select(multiple => multiple * answer.Years[entry.Key])],
                    [.. multiples.Select(multiple => entry.Value.HalfWidth / Math.Sqrt(multiple))]
                )
                {
                    Colour = i,
                }
        );
        var reached = new Dots(
            "This run",
            [.. shown.Select(entry => (double)answer.Years[entry.Key])],
            [.. shown.Select(entry => entry.Value.HalfWidth)]
        )
        {
            Colour = MaxCurves,
        };
        return new Chart("Halving the interval takes four times the years.", "Years", "Half-width", [.. lines, reached])
        {
            LogX = true,
            LogY = true,
        }.ToFigure();
    }

    private static Figure Windows(List<KeyValuePair<string, MeanEstimate>> shown)
    {
        var lines = shown.Select(
            (entry, i) =>
                new Line(
                    shown.Count > 1 ? entry.Key : null,
                    [.. entry.Value.Windows!.Select(rung => (double)rung.Window)],
                    [.. entry.Value.Windows!.Select(rung => rung.M)]
                )
                {
                    Colour = i,
                }
        );
        var used = new Dots(
            "Used",
            [.. shown.Select(entry => (double)entry.Value.Window!)],
            [.. shown.Select(entry => entry.Value.M)]
        )
        {
            Colour = MaxCurves,
        };
        return new Chart(
            "The estimate of m should level off once the window outlasts the correlation between years. The widest windows are noisy.",
            "Window (years)",
            "m",
            [.. lines, used]
        )
        {
            LogX = true,
            FromZero = true,
        }.ToFigure();
    }
}
