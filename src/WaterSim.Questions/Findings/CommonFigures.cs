using WaterSim.Core.Input;
using WaterSim.Questions.Keys;
using WaterSim.Reports.Charts;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Findings;

/// <summary>What the questions' report sections say and draw alike.</summary>
internal static class CommonFigures
{
    /// <summary>The most alternatives in a chart of them.</summary>
    public const int MaxRows = 15;

    /// <summary>The height of a chart that is itself the answer, as a frontier is.</summary>
    public const int TallChartHeight = 340;

    /// <summary>The colour that marks the answer in a chart.</summary>
    public const int AnswerColour = 1;

    private const int MaxHeadlineParameters = 3;

    public static string WhichIsBetter(string direction) =>
        direction == Objective.Maximize ? "Higher is better." : "Lower is better.";

    /// <summary>The parameters as headline figures, if there are only a few.</summary>
    public static IEnumerable<(string Label, string Value)> Headlines(IReadOnlyDictionary<string, double> parameters)
    {
        if (parameters.Count > MaxHeadlineParameters)
            return [];
        return parameters.Select(parameter => (parameter.Key, Figures.Number(parameter.Value)));
    }

    /// <summary>The replications of all alternatives together, as a headline figure.</summary>
    public static (string Label, string Value) ReplicationsHeadline(StudyResult result) =>
        ("Replications", $"{result.Alternatives.Sum(alternative => alternative.Replications):N0}");

    /// <summary>The means of one output, with their intervals.</summary>
    /// <param name="best">The name of the alternative to highlight, if any.</param>
    public static Figure Means(
        string caption,
        StudyResult result,
        string output,
        IEnumerable<AlternativeResult> alternatives,
        string? best
    )
    {
        IntervalRow[] rows = [.. alternatives.Select(Row)];
        return new IntervalChart(caption, EstimateText.Title(result, output), rows).ToFigure();

        IntervalRow Row(AlternativeResult alternative)
        {
            var estimate = alternative.Outputs[output];
            return new(alternative.Name, estimate.Mean, estimate.HalfWidth, Highlight: alternative.Name == best);
        }
    }

    /// <summary>The dot that marks the answer on a curve.</summary>
    public static Dots AnswerDot(string name, double x, double y) => new(name, [x], [y]) { Colour = AnswerColour };

    /// <summary>The band between the ends of some intervals.</summary>
    public static Band IntervalBand(string name, double[] x, double[] means, double[] halfWidths)
    {
        double[] low = [.. means.Select((mean, i) => mean - halfWidths[i])];
        double[] high = [.. means.Select((mean, i) => mean + halfWidths[i])];
        return new Band(name, x, low, high);
    }
}
