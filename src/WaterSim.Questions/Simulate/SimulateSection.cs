using WaterSim.Reports.Charts;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Simulate;

internal sealed class SimulateSection : IQuestionSection
{
    private const int MaxRows = 20;

    public IReadOnlyList<(string Label, string Value)> Headlines(StudyResult result) =>
        result.Alternatives is [var only]
            ?
            [
                .. AlternativesTable
                    .MainOutputs(result, this)
                    .Select(output => (EstimateText.Title(result, output), EstimateText.Text(only.Outputs[output]))),
            ]
            : [];

    public IEnumerable<Block> Blocks(StudyResult result)
    {
        if (result.Alternatives.Count == 1)
            yield break;

        yield return new Heading("Side by side");
        yield return new Paragraph(
            "The number of replications was fixed in advance, so the order below carries no guarantee. For one, ask \"select\"."
        );
        foreach (string output in AlternativesTable.MainOutputs(result, this))
            yield return result.Alternatives.Count <= MaxRows ? Intervals(result, output) : Spread(result, output);
    }

    private static Figure Intervals(StudyResult result, string output) =>
        new IntervalChart(
            $"Mean {output}, with 95% intervals.",
            EstimateText.Title(result, output),
            [
                .. result.Alternatives.Select(alternative => new IntervalRow(
                    alternative.Name,
                    alternative.Outputs[output].Mean,
                    alternative.Outputs[output].HalfWidth
                )),
            ]
        ).ToFigure();

    private static Figure Spread(StudyResult result, string output)
    {
        var sorted = result
            .Alternatives.Select(alternative => alternative.Outputs[output])
            .OrderBy(estimate => estimate.Mean)
            .ToList();
        double[] ranks = [.. sorted.Select((_, i) => i + 1.0)];
        var band = new Band(
            "95% interval",
            ranks,
            [.. sorted.Select(e => e.Mean - (e.HalfWidth ?? 0))],
            [.. sorted.Select(e => e.Mean + (e.HalfWidth ?? 0))]
        );
        var line = new Line("mean", ranks, [.. sorted.Select(estimate => estimate.Mean)]);
        return new Chart(
            $"Mean {output} of all {sorted.Count:N0} alternatives, from the lowest.",
            "rank",
            EstimateText.Title(result, output),
            [band, line]
        ).ToFigure();
    }
}
