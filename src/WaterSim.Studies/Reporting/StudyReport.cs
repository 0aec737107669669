using System.Diagnostics;
using WaterSim.Core.Input;
using WaterSim.Documents.Writing;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Studies.Reporting;

/// <summary><c>report.html</c>: the answer, then how sure it is, then the evidence, then how to repeat it.</summary>
internal sealed class StudyReport(Catalogue catalogue)
{
    private const int MaxRows = 20;
    private const int MaxColumns = 4;

    public string Render(StudyResult result, RunRecord run, string seriesPath)
    {
        var section = catalogue.QuestionSection(result);
        Block[] blocks =
        [
            .. Headlines(result, section),
            .. HowSure(result),
            .. section.Blocks(result),
            .. Alternatives(result, section),
            .. Storage(result, seriesPath),
            .. WhatWasSimulated(result, section),
            .. HowToRepeat(result, section, run),
        ];
        return PageRenderer.Render(new Page(result.Title, result.Summary, blocks));
    }

    private static IEnumerable<Block> Headlines(StudyResult result, IQuestionSection section)
    {
        var headlines = section.Headlines(result);
        if (headlines.Count > 0)
            yield return new Facts(headlines);
    }

    private static IEnumerable<Block> HowSure(StudyResult result)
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
            GuaranteeKind.None => "",
            _ => throw new UnreachableException(),
        };

    private static IEnumerable<Block> Alternatives(StudyResult result, IQuestionSection section)
    {
        int count = result.Alternatives.Count;
        if (count == 0)
            return [];

        var inFull = AlternativesTable.InFull(result, section, MaxColumns);
        if (count == 1)
            return [new Heading("Outputs"), inFull];

        string summary = count > MaxColumns ? $"Every output of the first {MaxColumns}" : "Every output";
        var leading = AlternativesTable.Leading(result, section, MaxRows);
        return [new Heading("The alternatives"), leading, new Details(summary, [inFull])];
    }

    private static IEnumerable<Block> Storage(StudyResult result, string seriesPath) =>
        StorageChart.From(seriesPath, result) is { } chart ? [new Heading("Storage over time"), chart] : [];

    private IEnumerable<Block> WhatWasSimulated(StudyResult result, IQuestionSection section)
    {
        var modelsOwn = catalogue.ModelSection(result)?.Blocks(result, section.Ranking(result)) ?? [];
        return [new Heading("What was simulated"), new Bullets(result.Model.Description), .. modelsOwn];
    }

    private static IEnumerable<Block> HowToRepeat(StudyResult result, IQuestionSection section, RunRecord run)
    {
        yield return new Heading("To repeat this");
        yield return new Paragraph(
            $"WaterSim {run.Version} gives the same numbers, to the last digit, on any number of threads or machines. "
                + $"The study's identity, which covers its records too, is {run.Study}. "
                + $"This run simulated {Figures.Count(run.Steps, "time step")} "
                + $"in {Figures.Duration(run.SimulationSeconds)}."
        );

        var given = run.Settings.Where(setting => !setting.StartsWith("seed=", StringComparison.Ordinal));
        var settings = given.Union(section.SettingsToRepeat(result));
        string options = string.Concat(settings.Select(setting => $" --set {ShellText.Word(setting)}"));
        yield return new Code($"watersim run {ShellText.Word(run.File)} --seed {result.Seed}{options}");
    }
}
