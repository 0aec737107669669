using WaterSim.Core.Input;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Selection;
using WaterSim.Questions.Findings;
using WaterSim.Questions.Keys;
using WaterSim.Reports.Charts;
using WaterSim.Reports.Pages;
using WaterSim.Studies.Reporting;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Select;

/// <summary>The report's part for <c>select</c>: how the alternatives compare, and how the choice was made.</summary>
internal sealed class SelectSection : IQuestionSection
{
    public IReadOnlyList<(string Label, string Value)> Headlines(StudyResult result)
    {
        var answer = result.AnswerAs<SelectAnswer>();
        if (answer.Best is null)
            return [];

        var best = result.Alternatives.First(alternative => alternative.Name == answer.Best);
        List<(string Label, string Value)> headlines =
        [
            ("Best", best.Name),
            (EstimateText.Title(result, answer.Objective), EstimateText.Text(best.Outputs[answer.Objective])),
        ];
        if (IsRandom(result))
        {
            headlines.Add(("Probability", Figures.Percent(answer.Probability)));
            headlines.Add(CommonFigures.ReplicationsHeadline(result));
        }

        return headlines;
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
        var distances = IsRandom(result) ? answer.DistanceFromBest : null;
        AlternativeResult[] leaders = [.. Ranked(result, answer).Take(CommonFigures.MaxRows)];
        yield return new Heading("How the alternatives compare");

        // On the same flows the differences are known far better than the means, which also cover unequal stretches of
        // those flows.
        yield return answer.CommonRandomNumbers && distances is not null
            ? DistanceChart(result, answer, leaders, distances)
            : MeanChart(result, answer, leaders);

        if (answer is { Feasible: { } feasible, Constrained: { } constrained })
        {
            yield return new Paragraph(
                $"{feasible.Count:N0} of {result.Alternatives.Count:N0} alternatives "
                    + $"meet the limits on {string.Join(" and ", constrained)}."
            );
        }

        if (distances is null)
            yield break;

        yield return DistanceTable(answer, leaders, distances);
        if (WeightedMeansThatDecided(answer, leaders) is { } sentence)
            yield return new Paragraph(sentence);
        yield return new Details("How the choice was made", [new Bullets([.. HowItWasMade(answer)])]);
    }

    public IEnumerable<CsvTable> Tables(StudyResult result)
    {
        if (result.AnswerAs<SelectAnswer>().DistanceFromBest is not { } distances)
            return [];

        var rows = distances.Select(entry => new object[] { entry.Key, entry.Value.Low, entry.Value.High });
        return [new CsvTable("distances", ["alternative", "low", "high"], rows)];
    }

    private static bool IsRandom(StudyResult result) => result.Guarantee?.Kind != GuaranteeKind.None;

    private static double Score(SelectAnswer answer, AlternativeResult alternative)
    {
        double mean = alternative.Outputs[answer.Objective].Mean;
        return answer.Direction == Objective.Maximize ? mean : -mean;
    }

    // An alternative dropped early can have a lucky mean, so those that could still be the best come first.
    private static IEnumerable<AlternativeResult> Ranked(StudyResult result, SelectAnswer answer)
    {
        var distances = answer.DistanceFromBest ?? new Dictionary<string, Interval>();
        var bestFirst = result.Alternatives.OrderByDescending(alternative => alternative.Name == answer.Best);
        return bestFirst
            .ThenByDescending(IsFeasible)
            .ThenByDescending(CouldBeBest)
            .ThenByDescending(alternative => Score(answer, alternative));

        bool IsFeasible(AlternativeResult alternative) => distances.ContainsKey(alternative.Name);

        bool CouldBeBest(AlternativeResult alternative) =>
            IsFeasible(alternative) && distances[alternative.Name].Low == 0;
    }

    private static string WhichAreShown(StudyResult result, AlternativeResult[] leaders) =>
        result.Alternatives.Count > leaders.Length
            ? $"the best {leaders.Length} of {result.Alternatives.Count:N0} alternatives"
            : "each alternative";

    private static Figure MeanChart(StudyResult result, SelectAnswer answer, AlternativeResult[] leaders)
    {
        string caption =
            $"Mean {answer.Objective} of {WhichAreShown(result, leaders)}, with 95% intervals. "
            + CommonFigures.WhichIsBetter(answer.Direction);
        return CommonFigures.Means(caption, result, answer.Objective, leaders, answer.Best);
    }

    private static Figure DistanceChart(
        StudyResult result,
        SelectAnswer answer,
        AlternativeResult[] leaders,
        IReadOnlyDictionary<string, Interval> distances
    )
    {
        string caption =
            $"Possible distance from the true best, compared on the same flows, for {WhichAreShown(result, leaders)}. "
            + "A dot marks the middle of each range.";
        string axis = $"worse in {EstimateText.Title(result, answer.Objective)}";
        var feasible = leaders.Select(leader => leader.Name).Where(distances.ContainsKey);
        return new IntervalChart(caption, axis, [.. feasible.Select(Row)]).ToFigure();

        IntervalRow Row(string name)
        {
            var (low, high) = distances[name];
            return new IntervalRow(name, (low + high) / 2, (high - low) / 2, Highlight: name == answer.Best);
        }
    }

    private static Table DistanceTable(
        SelectAnswer answer,
        AlternativeResult[] leaders,
        IReadOnlyDictionary<string, Interval> distances
    )
    {
        string strength = $"{answer.DistanceGuarantee}".ToLowerInvariant();
        string caption =
            $"How much worse than the true best each may be. The ranges are meant to hold all at once ({strength}).";
        string[] columns = ["Alternative", "Worse by at least", "Worse by at most", "Replications"];
        return new Table(caption, columns, [.. leaders.Select(Row)]) { HighlightedRow = 0 };

        string[] Row(AlternativeResult alternative)
        {
            string replications = $"{alternative.Replications:N0}";
            if (!distances.TryGetValue(alternative.Name, out var distance))
                return [alternative.Name, "fails a limit", "", replications];
            return [alternative.Name, Figures.Number(distance.Low), Figures.Number(distance.High), replications];
        }
    }

    // Null unless another alternative has a better plain mean than the best.
    private static string? WeightedMeansThatDecided(SelectAnswer answer, AlternativeResult[] leaders)
    {
        if (answer.WeightedMeans is not { } means)
            return null;

        var best = leaders[0];
        var rival = Array.Find(leaders, other =>
            means.ContainsKey(other.Name) && Score(answer, other) > Score(answer, best)
        );
        if (rival is null)
            return null;

        return $"The weighted means that decided are {Figures.Number(means[best.Name])} for \"{best.Name}\" "
            + $"and {Figures.Number(means[rival.Name])} for \"{rival.Name}\".";
    }

    private static IEnumerable<string> HowItWasMade(SelectAnswer answer)
    {
        yield return Describe(answer.Procedure);
        yield return answer.CommonRandomNumbers
            ? "All alternatives met the same flows (common random numbers)."
            : "Each alternative met flows of its own.";

        string constant = answer.H is { } h ? $", and h is {h:0.0000}" : "";
        yield return $"The first stage had {answer.FirstStage:N0} observations{constant}.";
        if (answer.Survivors is { } survivors)
            yield return $"It left {Figures.Count(survivors, "alternative")} in contention.";
        if (answer.BatchYears is { } years)
            yield return $"An observation is the mean of {Figures.Count(years, "year")} of one long run.";
        if (answer.ExpectedReplications is { } expected)
        {
            var byProcedure = expected.Select(entry => $"{entry.Value:N0} by {entry.Key}");
            yield return $"Further replications expected after the first stage: {string.Join(", ", byProcedure)}.";
        }
    }

    private static string Describe(SelectionMethod method)
    {
        const string TwoStages = "in a first stage, and sized a second stage from it.";
        return method switch
        {
            SelectionMethod.DudewiczDalal =>
                $"Dudewicz and Dalal's procedure measured each alternative's variance {TwoStages}",
            SelectionMethod.Rinott => $"Rinott's procedure measured each alternative's variance {TwoStages}",
            SelectionMethod.NelsonMatejcik =>
                $"Nelson and Matejcik's procedure measured one variance for all differences {TwoStages}",
            SelectionMethod.KimNelson => "Kim and Nelson's procedure ran the alternatives side by side, "
                + "and dropped each as soon as another was far enough ahead.",
            SelectionMethod.Ocba => "The budget went, round by round, "
                + "to the alternatives that were most likely to change the choice (OCBA).",
            _ => throw new ArgumentOutOfRangeException(nameof(method)),
        };
    }
}
