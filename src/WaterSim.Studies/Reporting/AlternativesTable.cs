using WaterSim.Core.Input;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Results;

namespace WaterSim.Studies.Reporting;

/// <summary>The alternatives side by side, for the report, the terminal and a spreadsheet.</summary>
internal static class AlternativesTable
{
    // After the question's own objectives, the outputs that planners ask about first.
    private static readonly string[] Favoured = ["cost", "reliability", "deficit"];

    /// <summary>The few outputs that matter most.</summary>
    public static string[] MainOutputs(StudyResult result, IQuestionSection section)
    {
        var known = result.Alternatives[0].Outputs.Keys;
        string[] objectives = [.. section.Objectives(result)];
        return
        [
            .. objectives
                .Concat(Favoured)
                .Concat(known)
                .Where(known.Contains)
                .Distinct()
                .Take(Math.Max(3, objectives.Length)),
        ];
    }

    /// <summary>The leading alternatives, on the main outputs.</summary>
    public static Table Leading(StudyResult result, IQuestionSection section, int most)
    {
        string[] outputs = MainOutputs(result, section);
        string caption =
            result.Alternatives.Count > most
                ? $"The first {most} of {result.Alternatives.Count:N0} alternatives; alternatives.csv has them all. Means with 95% intervals."
                : "Means with 95% intervals.";
        return new Table(
            caption,
            ["alternative", .. outputs.Select(output => EstimateText.Title(result, output)), "replications"],
            [
                .. section
                    .Ranking(result)
                    .Take(most)
                    .Select(alternative =>
                        (IReadOnlyList<string>)
                            [
                                alternative.Name,
                                .. outputs.Select(output => Cell(alternative, output)),
                                $"{alternative.Replications:N0}",
                            ]
                    ),
            ]
        );
    }

    /// <summary>Every parameter and output of the first few alternatives, one to a row.</summary>
    public static Table InFull(StudyResult result, IQuestionSection section, int most)
    {
        AlternativeResult[] shown = [.. section.Ranking(result).Take(most)];
        var parameters = shown[0]
            .Parameters.Keys.Select(name =>
                (IReadOnlyList<string>)
                    [
                        $"{name} (parameter)",
                        .. shown.Select(alternative => Figures.Number(alternative.Parameters[name])),
                    ]
            );
        var outputs = shown[0]
            .Outputs.Keys.Select(name =>
                (IReadOnlyList<string>)
                    [EstimateText.Title(result, name), .. shown.Select(alternative => Cell(alternative, name))]
            );
        return new Table(
            "Means with 95% intervals.",
            ["", .. shown.Select(alternative => alternative.Name)],
            [.. parameters, .. outputs]
        );
    }

    public static CsvTable Csv(StudyResult result)
    {
        string[] parameters = [.. result.Alternatives.Take(1).SelectMany(alternative => alternative.Parameters.Keys)];
        string[] outputs = [.. result.Alternatives.Take(1).SelectMany(alternative => alternative.Outputs.Keys)];
        string[] taken = ["alternative", "replications", .. outputs];
        return new CsvTable(
            "alternatives",
            [
                "alternative",
                .. parameters.Select(name => taken.Contains(name) ? $"{name}.parameter" : name),
                "replications",
                .. outputs.SelectMany(output => new[] { output, $"{output}.half_width" }),
            ],
            result.Alternatives.Select(alternative =>
                (IReadOnlyList<object?>)
                    [
                        alternative.Name,
                        .. parameters.Select(name => (object)alternative.Parameters[name]),
                        alternative.Replications,
                        .. outputs
                            .Select(alternative.Outputs.GetValueOrDefault)
                            .SelectMany(estimate => new object?[] { estimate?.Mean, estimate?.HalfWidth }),
                    ]
            )
        );
    }

    private static string Cell(AlternativeResult alternative, string output) =>
        alternative.Outputs.TryGetValue(output, out var estimate) ? EstimateText.Text(estimate) : "";
}
