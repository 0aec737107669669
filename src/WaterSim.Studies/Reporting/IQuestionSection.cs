using WaterSim.Reports.Pages;
using WaterSim.Studies.Results;

namespace WaterSim.Studies.Reporting;

/// <summary>A question's part of the report, which follows the answer and its guarantee.</summary>
internal interface IQuestionSection
{
    /// <summary>A few figures to stand under the answer.</summary>
    IReadOnlyList<(string Label, string Value)> Headlines(StudyResult result) => [];

    /// <summary>Headings, charts and tables, from the result alone.</summary>
    IEnumerable<Block> Blocks(StudyResult result);

    /// <summary>
    /// The alternatives from best to worst. The report's and the terminal's tables show the first few.
    /// </summary>
    IEnumerable<AlternativeResult> Ranking(StudyResult result) => result.Alternatives;

    /// <summary>The outputs that the question is about, which come first in those tables.</summary>
    IEnumerable<string> Objectives(StudyResult result) => [];

    /// <summary>What the command that repeats the study must set, besides what this run set.</summary>
    IEnumerable<string> SettingsToRepeat(StudyResult result) => [];

    /// <summary>Tables of the answer for the result folder, beside <c>alternatives.csv</c>.</summary>
    IEnumerable<CsvTable> Tables(StudyResult result) => [];
}
