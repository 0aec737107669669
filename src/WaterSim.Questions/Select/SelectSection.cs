using WaterSim.Core.Input;
using WaterSim.Experiments.Selection;
using WaterSim.Questions.Findings;
using WaterSim.Reports.Charts;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Select;

internal sealed class SelectSection : IQuestionSection
{
    public IReadOnlyList<(string Label, string Value)> Headlines(StudyResult result)
    {
        var answer = result.AnswerAs<SelectAnswer>();
        if (answer.Best is null)
            return [];

        var best = result.Alternatives.First(alternative => alternative.Name == answer.Best);
        (string, string)[] always =
        [
            ("Best", best.Name),
            (EstimateText.Title(result, answer.Objective), EstimateText.Text(best.Outputs[answer.Objective])),
        ];
        return result.Guarantee?.Kind == GuaranteeKind.None
            ? always
            :
            [
                .. always,
                ("Probability", Figures.Percent(answer.Probability)),
                ("Replications", $"{result.Alternatives.Sum(alternative => alternative.Replications):N0}"),
            ];
    }

    public IEnumerable<string> Objectives(StudyResult result)
    {
        var answer = result.AnswerAs<SelectAnswer>();
        return (answer.Constrained ?? []).Prepend(answer.Objective).Distinct();
    }

    public IEnumerable<AlternativeResult> Ranking(StudyResult result) =>
        Ranked(result, result.AnswerAs<SelectAnswer>());

    public IEnumerable<Block> Blocks(StudyResult result)
    {
        var answer = result.AnswerAs<SelectAnswer>();
        AlternativeResult[] leaders = [.. Ranked(result, answer).Take(CommonFigures.Shown)];
        string which =
            result.Alternatives.Count > leaders.Length
                ? $"the best {leaders.Length} of {result.Alternatives.Count:N0} alternatives"
                : "each alternative";
        yield return new Heading("How the alternatives compare");

        // On the same flows the differences are known far better than the means, which also cover unequal stretches of
        // those flows.
        yield return answer is { CommonRandomNumbers: true, DistanceFromBest: not null }
        && result.Guarantee?.Kind != GuaranteeKind.None
            ? Distances(result, answer, leaders, which)
            : CommonFigures
                .Means(
                    $"Mean {answer.Objective} of {which}, with 95% intervals. {CommonFigures.Better(answer.Direction)}",
                    result,
                    answer.Objective,
                    leaders,
                    answer.Best
                )
                .ToFigure();
        if (answer.Feasible is { } feasible)
            yield return new Paragraph(
                $"{feasible.Count:N0} of {result.Alternatives.Count:N0} alternatives meet the limits on {string.Join(" and ", answer.Constrained!)}."
            );
        if (answer.DistanceFromBest is not { } distances || result.Guarantee?.Kind == GuaranteeKind.None)
            yield break;

        yield return new Table(
            $"How much worse than the true best each may be. The ranges are meant to hold all at once ({answer.DistanceGuarantee.ToString()!.ToLowerInvariant()}).",
            ["Alternative", "Worse by at least", "Worse by at most", "Replications"],
            [
                .. leaders.Select(a =>
                    distances.TryGetValue(a.Name, out var distance)
                        ? new[]
                        {
                            a.Name,
                            Figures.Number(distance.Low),
                            Figures.Number(distance.High),
                            $"{a.Replications:N0}",
                        }
                        : [a.Name, "fails a limit", "", $"{a.Replications:N0}"]
                ),
            ]
        )
        {
            HighlightedRow = 0,
        };
        if (
            answer.WeightedMeans is { } weighted
            && leaders.FirstOrDefault(a => weighted.ContainsKey(a.Name) && Score(answer, a) > Score(answer, leaders[0]))
                is { } rival
        )
        {
            yield return new Paragraph(
                $"The weighted means that decided are {Figures.Number(weighted[answer.Best!])} for \"{answer.Best}\" and {Figures.Number(weighted[rival.Name])} for \"{rival.Name}\"."
            );
        }

        yield return new Details("How the choice was made", [new Bullets([.. Method(answer)])]);
    }

    public IEnumerable<CsvTable> Tables(StudyResult result) =>
        result.AnswerAs<SelectAnswer>().DistanceFromBest is { } distances
            ?
            [
                new CsvTable(
                    "distances",
                    ["alternative", "low", "high"],
                    distances.Select(entry => new object[] { entry.Key, entry.Value.Low, entry.Value.High })
                ),
            ]
            : [];

    private static Figure Distances(
        StudyResult result,
        SelectAnswer answer,
        AlternativeResult[] leaders,
        string which
    ) =>
        new IntervalChart(
            $"Possible distance from the true best, compared on the same flows, for {which}. A dot marks the middle of each range.",
            $"worse in {EstimateText.Title(result, answer.Objective)}",
            [
                .. from leader in leaders
                where answer.DistanceFromBest!.ContainsKey(leader.Name)
                let range = answer.DistanceFromBest![leader.Name]
                select new IntervalRow(
                    leader.Name,
                    (range.Low + range.High) / 2,
                    (range.High - range.Low) / 2,
                    Highlight: leader.Name == answer.Best
                ),
            ]
        ).ToFigure();

    private static double Score(SelectAnswer answer, AlternativeResult alternative) =>
        (answer.Direction == "maximize" ? 1 : -1) * alternative.Outputs[answer.Objective].Mean;

    // An alternative dropped early can have a lucky mean, so those that could still be the best come first.
    private static IEnumerable<AlternativeResult> Ranked(StudyResult result, SelectAnswer answer) =>
        result
            .Alternatives.OrderByDescending(alternative => alternative.Name == answer.Best)
            .ThenByDescending(alternative => answer.DistanceFromBest?.ContainsKey(alternative.Name))
            .ThenByDescending(alternative => answer.DistanceFromBest?.GetValueOrDefault(alternative.Name).Low == 0)
            .ThenByDescending(alternative => Score(answer, alternative));

    private static IEnumerable<string> Method(SelectAnswer answer)
    {
        yield return answer.Procedure switch
        {
            SelectionMethod.DudewiczDalal =>
                "Dudewicz and Dalal's procedure measured each alternative's variance in a first stage, and sized a second stage from it.",
            SelectionMethod.Rinott =>
                "Rinott's procedure measured each alternative's variance in a first stage, and sized a second stage from it.",
            SelectionMethod.NelsonMatejcik =>
                "Nelson and Matejcik's procedure measured one variance for all differences in a first stage, and sized a second stage from it.",
            SelectionMethod.KimNelson =>
                "Kim and Nelson's procedure ran the alternatives side by side, and dropped each as soon as another was far enough ahead.",
            _ =>
                "The budget went, round by round, to the alternatives that were most likely to change the choice (OCBA).",
        };
        yield return answer.CommonRandomNumbers
            ? "All alternatives met the same flows (common random numbers)."
            : "Each alternative met flows of its own.";
        yield return $"The first stage had {answer.FirstStage:N0} observations{(answer.H is { } h ? $", and h is {h:0.0000}" : "")}.";
        if (answer.Survivors is { } survivors)
            yield return $"It left {Figures.Count(survivors, "alternative")} in contention.";
        if (answer.BatchYears is { } years)
            yield return $"An observation is the mean of {Figures.Count(years, "year")} of one long run.";
        if (answer.ExpectedReplications is { } expected)
            yield return $"Further replications expected after the first stage: {string.Join(", ", expected.Select(entry => $"{entry.Value:N0} by {entry.Key}"))}.";
    }
}
