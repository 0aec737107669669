using WaterSim.Core.Input;
using WaterSim.Documents.Writing;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Studies.Reporting;

/// <summary><c>report.html</c>: the answer, then how sure it is, then the evidence, then how to repeat it.</summary>
internal sealed class StudyReport(Catalogue catalogue)
{
    private const int MaxRows = 20,
        MaxColumns = 4;

    public string Render(StudyResult result, RunRecord run, string seriesPath) =>
        PageRenderer.Render(new Page(result.Title, result.Summary, [.. Blocks(result, run, seriesPath)]));

    private IEnumerable<Block> Blocks(StudyResult result, RunRecord run, string seriesPath)
    {
        var section = catalogue.QuestionSection(result);
        if (section.Headlines(result) is { Count: > 0 } headlines)
            yield return new Facts(headlines);
        foreach (var block in Requirement(result))
            yield return block;
        foreach (var block in section.Blocks(result))
            yield return block;

        if (result.Alternatives.Count > 1)
        {
            yield return new Heading("The alternatives");
            yield return AlternativesTable.Leading(result, section, MaxRows);
            yield return new Details(
                result.Alternatives.Count > MaxColumns ? $"Every output of the first {MaxColumns}" : "Every output",
                [AlternativesTable.InFull(result, section, MaxColumns)]
            );
        }
        else if (result.Alternatives.Count == 1)
        {
            yield return new Heading("Outputs");
            yield return AlternativesTable.InFull(result, section, 1);
        }

        if (SeriesFile.StorageChart(seriesPath, result) is { } storage)
        {
            yield return new Heading("Storage over time");
            yield return storage;
        }

        yield return new Heading("What was simulated");
        yield return new Bullets(result.Model.Description);
        foreach (var block in catalogue.ModelSection(result)?.Blocks(result, section.Ranking(result)) ?? [])
            yield return block;

        yield return new Heading("To repeat this");
        yield return new Paragraph(
            $"WaterSim {run.Version} gives the same numbers, to the last digit, on any number of threads or machines. "
                + $"The study's identity, which covers its records too, is {run.Study}. This run simulated {Figures.Count(run.Steps, "time step")} "
                + $"in {Figures.Duration(run.SimulationSeconds)}."
        );
        yield return new Code(Command(result, run));
    }

    private static IEnumerable<Block> Requirement(StudyResult result)
    {
        if (result.Guarantee is { } guarantee)
        {
            yield return new Heading("How sure is this?");
            yield return new Paragraph($"{guarantee.Statement} {Strength(guarantee.Kind)}".TrimEnd());
            if (guarantee.Assumptions.Count > 0)
            {
                yield return new Paragraph("It rests on these assumptions:");
                yield return new Bullets(guarantee.Assumptions);
            }
        }

        if (result.Warnings.Count > 0)
            yield return new Warnings(result.Warnings);
    }

    private static string Strength(GuaranteeKind kind) =>
        kind switch
        {
            GuaranteeKind.Exact => "The guarantee is exact: it is proved for any amount of simulation.",
            GuaranteeKind.Asymptotic =>
                "The guarantee is asymptotic: it is proved for long runs, and is an approximation for short ones.",
            GuaranteeKind.Heuristic => "This is a heuristic: it works well in practice, but is not proved.",
            _ => "",
        };

    private string Command(StudyResult result, RunRecord run)
    {
        var settings = run
            .Settings.Where(setting => !setting.StartsWith("seed=", StringComparison.Ordinal))
            .Union(catalogue.QuestionSection(result).SettingsToRepeat(result))
            .Select(setting => $" --set {ShellText.Word(setting)}");
        return $"watersim run {ShellText.Word(run.File)} --seed {result.Seed}{string.Concat(settings)}";
    }
}
