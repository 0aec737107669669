using WaterSim.Questions.Findings;
using WaterSim.Reports.Charts;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Simulate;

/// <summary>The report's part for <c>simulate</c>: the main outputs of the alternatives, side by side.</summary>
internal sealed class SimulateSection : IQuestionSection
{
    private const int MaxRows = 20;

    public IReadOnlyList<(string Label, string Value)> Headlines(StudyResult result)
    {
        if (result.Alternatives is not [var only])
            return [];

        return [.. AlternativesTable.MainOutputs(result, this).Select(Headline)];

        (string, string) Headline(string output) =>
            (EstimateText.Title(result, output), EstimateText.Text(only.Outputs[output]));
    }

    public IEnumerable<Block> Blocks(StudyResult result)
    {
        if (result.Alternatives.Count == 1)
            yield break;

        yield return new Heading("Side by side");
        yield return new Paragraph(
            "The number of replications was fixed in advance, so the order below carries no guarantee. "
                + "For one, ask \"select\"."
        );

        bool isFew = result.Alternatives.Count <= MaxRows;
        foreach (string output in AlternativesTable.MainOutputs(result, this))
            yield return isFew ? RowForEach(result, output) : MeansByRank(result, output);
    }

    private static Figure RowForEach(StudyResult result, string output) =>
        CommonFigures.Means($"Mean {output}, with 95% intervals.", result, output, result.Alternatives, best: null);

    private static Figure MeansByRank(StudyResult result, string output)
    {
        var estimates = result.Alternatives.Select(alternative => alternative.Outputs[output]);
        var sorted = estimates.OrderBy(estimate => estimate.Mean).ToList();
        double[] ranks = [.. sorted.Select((_, i) => i + 1.0)];
        double[] means = [.. sorted.Select(estimate => estimate.Mean)];
        double[] halfWidths = [.. sorted.Select(estimate => estimate.HalfWidth ?? 0)];

        string caption = $"Mean {output} of all {sorted.Count:N0} alternatives, from the lowest.";
        Layer[] layers =
        [
            CommonFigures.IntervalBand("95% interval", ranks, means, halfWidths),
            new Line("mean", ranks, means),
        ];
        return new Chart(caption, "rank", EstimateText.Title(result, output), layers).ToFigure();
    }
}
