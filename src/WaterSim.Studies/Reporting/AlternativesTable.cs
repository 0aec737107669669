using WaterSim.Core.Input;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Results;

namespace WaterSim.Studies.Reporting;

/// <summary>The alternatives side by side, for the report, the terminal and a spreadsheet.</summary>
internal static class AlternativesTable
{
    private const int MinMainOutputs = 3;
    private const string Caption = "Means with 95% intervals.";

    // After the question's own objectives, the outputs that planners ask about first.
    private static readonly string[] Favoured = ["cost", "reliability", "deficit"];

    /// <summary>The few outputs that matter most.</summary>
    public static string[] MainOutputs(StudyResult result, IQuestionSection section)
    {
        var known = result.Alternatives[0].Outputs.Keys;
        string[] objectives = [.. section.Objectives(result)];
        var byImportance = objectives.Concat(Favoured).Concat(known).Where(known.Contains).Distinct();
        return [.. byImportance.Take(Math.Max(MinMainOutputs, objectives.Length))];
    }

    /// <summary>The leading alternatives, one to a row, on the main outputs.</summary>
    public static Table Leading(StudyResult result, IQuestionSection section, int maxRows)
    {
        string[] outputs = MainOutputs(result, section);
        var titles = outputs.Select(output => EstimateText.Title(result, output));
        var rows = section.Ranking(result).Take(maxRows).Select(Row);

        int count = result.Alternatives.Count;
        string caption =
            count > maxRows
                ? $"The first {maxRows} of {count:N0} alternatives; alternatives.csv has them all. {Caption}"
                : Caption;
        return new Table(caption, ["alternative", .. titles, "replications"], [.. rows]);

        string[] Row(AlternativeResult alternative) =>
            [
                alternative.Name,
                .. outputs.Select(output => Cell(alternative, output)),
                $"{alternative.Replications:N0}",
            ];
    }

    /// <summary>The first few alternatives, one to a column, on every parameter and output.</summary>
    public static Table InFull(StudyResult result, IQuestionSection section, int maxColumns)
    {
        AlternativeResult[] shown = [.. section.Ranking(result).Take(maxColumns)];
        var names = shown.Select(alternative => alternative.Name);
        var parameters = shown[0].Parameters.Keys.Select(ParameterRow);
        var outputs = shown[0].Outputs.Keys.Select(OutputRow);
        return new Table(Caption, ["", .. names], [.. parameters, .. outputs]);

        string[] ParameterRow(string name) =>
            [$"{name} (parameter)", .. shown.Select(alternative => Figures.Number(alternative.Parameters[name]))];

        string[] OutputRow(string name) =>
            [EstimateText.Title(result, name), .. shown.Select(alternative => Cell(alternative, name))];
    }

    /// <summary><c>alternatives.csv</c>.</summary>
    public static CsvTable Csv(StudyResult result)
    {
        var first = result.Alternatives.Take(1);
        string[] parameters = [.. first.SelectMany(alternative => alternative.Parameters.Keys)];
        string[] outputs = [.. first.SelectMany(alternative => alternative.Outputs.Keys)];

        string[] taken = ["alternative", "replications", .. outputs];
        var parameterColumns = parameters.Select(name => taken.Contains(name) ? $"{name}.parameter" : name);
        var outputColumns = outputs.SelectMany(output => new[] { output, $"{output}.half_width" });
        string[] columns = ["alternative", .. parameterColumns, "replications", .. outputColumns];
        return new CsvTable("alternatives", columns, result.Alternatives.Select(Row));

        List<object?> Row(AlternativeResult alternative)
        {
            List<object?> cells = [alternative.Name];
            foreach (string parameter in parameters)
                cells.Add(alternative.Parameters[parameter]);
            cells.Add(alternative.Replications);
            foreach (var estimate in outputs.Select(alternative.Outputs.GetValueOrDefault))
                cells.AddRange(estimate?.Mean, estimate?.HalfWidth);
            return cells;
        }
    }

    private static string Cell(AlternativeResult alternative, string output) =>
        alternative.Outputs.TryGetValue(output, out var estimate) ? EstimateText.Text(estimate) : "";
}
