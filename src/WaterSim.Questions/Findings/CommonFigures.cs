using WaterSim.Core.Input;
using WaterSim.Reports.Charts;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Findings;

/// <summary>What the questions' sections say and draw alike.</summary>
internal static class CommonFigures
{
    /// <summary>The most rows in a chart of alternatives.</summary>
    public const int Shown = 15;

    public static string Better(string direction) => $"{(direction == "maximize" ? "Higher" : "Lower")} is better.";

    /// <summary>The first few parameters, as headline figures.</summary>
    public static IEnumerable<(string Label, string Value)> Headlines(IReadOnlyDictionary<string, double> parameters) =>
        parameters.Count > 3 ? [] : parameters.Select(entry => (entry.Key, Figures.Number(entry.Value)));

    /// <summary>The means of one output for the first few of <paramref name="ranked"/>.</summary>
    public static IntervalChart Means(
        string caption,
        StudyResult result,
        string output,
        IEnumerable<AlternativeResult> ranked,
        string? best
    ) =>
        new(
            caption,
            EstimateText.Title(result, output),
            [
                .. ranked
                    .Take(Shown)
                    .Select(a => new IntervalRow(
                        a.Name,
                        a.Outputs[output].Mean,
                        a.Outputs[output].HalfWidth,
                        a.Name == best
                    )),
            ]
        );
}
