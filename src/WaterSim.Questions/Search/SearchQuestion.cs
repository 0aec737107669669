using WaterSim.Core.Input;
using WaterSim.Core.Random;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Regions;
using WaterSim.Experiments.Sampling;
using WaterSim.Experiments.Search;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Audits;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Search;

/// <summary>Which good candidate can be found within a budget?</summary>
/// <param name="region">Null if the candidates are the study's alternatives.</param>
internal sealed class SearchQuestion(Objective objective, FeasibleRegion? region, SearchOptions options) : Question
{
    // An audit ranks a sample of the region, large enough to have so many in the top share. It is larger where the true
    // means are known, and so cost nothing.
    private const double GoodInAuditSample = 50;
    private const double GoodInFreeAuditSample = 1000;
    private const int MaxAuditSample = 100_000;

    public override void Check(Plan plan, Diagnostics diagnostics)
    {
        var cost = CostOf(plan);
        double minYears = PilotSizerFor(plan).Cost() + (2 * cost.OfShortest);
        if (options.Budget is { Design: null, Years: { } years } && years < minYears)
        {
            diagnostics.Error(
                options.BudgetWhere,
                $"A budget of {Figures.Number(years)} years is smaller than the pilot and two candidates, "
                    + $"which take {minYears:N0}.",
                $"Allow at least {minYears:N0} years, or make \"pilot\" smaller."
            );
        }

        if (options.Budget.Design is { } design && design.YearsEach % cost.UnitYears != 0)
        {
            diagnostics.Error(
                options.BudgetWhere,
                $"This model runs only whole replications of {cost.UnitYears:N0} years.",
                $"Make \"years_each\" a multiple of {cost.UnitYears:N0}."
            );
        }
    }

    public override Procedure Start(Plan plan, ulong seed)
    {
        ulong key = Seeds.Derive(seed, "search");
        var problem = new SearchProblem
        {
            Region = region,
            Listed = [.. Listed(plan, key).Select(alternative => alternative.Parameters)],
            Goal = objective.Goal,
            TopShare = options.TopShare,
            Key = key,
            Common = options.CommonRandomNumbers,
            Cost = CostOf(plan),
            Budget = options.Budget.InForce(),
            Pilot = PilotSizerFor(plan).Design(),
            Trials = options.Pilot.Trials,
            PublishedEstimators = options.Pilot.PublishedEstimators,
        };
        return RandomSearch.Start(problem);
    }

    public override Finding Conclude(Plan plan, Procedure finished)
    {
        var result = ((RandomSearch)finished).Result;
        return new SearchFinding(plan, objective, options, result, Listed(plan, result.Problem.Key)).Write();
    }

    public override AuditClaim Claim(Plan plan) =>
        new($"picks a candidate in {options.TopShareText}", null) { OnLongRuns = !CostOf(plan).ByReplications };

    public override RepeatVerdict Judge(Plan plan, Procedure finished, ReferenceMeans reference)
    {
        var result = ((RandomSearch)finished).Result;
        double good = reference.Replications is null ? GoodInFreeAuditSample : GoodInAuditSample;
        int sampleSize = (int)Math.Min(MaxAuditSample, good / options.TopShare);

        // A sample of the region shares the replications of one point.
        double shareOfReplications = region is null ? 1 : 1.0 / sampleSize;
        double threshold = reference.Once(LowestGoodScore);
        double winnersScore = TrueScores([result.Finalists[0].Parameters]).Single();
        return new RepeatVerdict(winnersScore >= threshold)
        {
            Means = [("probability", result.Probability()), ("candidates", result.Design.Candidates)],
        };

        double LowestGoodScore()
        {
            double[][] population = AuditPopulation(plan, sampleSize);
            return TrueScores(population).OrderDescending().ElementAt(result.Problem.TopCount(population.Length) - 1);
        }

        IEnumerable<double> TrueScores(double[][] points) =>
            reference.At(points, shareOfReplications).Select(objective.Goal.Score);
    }

    // The same in every repeat.
    private double[][] AuditPopulation(Plan plan, int sampleSize)
    {
        if (region is null)
            return plan.Points();

        ulong key = Seeds.Derive(plan.Seed, "population");
        return [.. Enumerable.Range(0, sampleSize).Select(i => region.Parameters(region.Draw(key, i)))];
    }

    // The study's alternatives in the order of drawing; none if candidates come from a region.
    private Alternative[] Listed(Plan plan, ulong key)
    {
        if (region is not null)
            return [];

        var stream = new RandomStreams(Seeds.Derive(key, "order"), 0, 0).Own(0);
        var order = Enumerable.Range(0, plan.Alternatives.Count).OrderBy(i => stream.Bits(i));
        return [.. order.Select(i => plan.Alternatives[i])];
    }

    private RunCost CostOf(Plan plan) => RunCost.For(plan.Model.Info, objective.Goal.Output);

    private PilotSizer PilotSizerFor(Plan plan)
    {
        int population = region is null ? plan.Alternatives.Count : SearchProblem.MaxCandidates;
        long usualYears = plan.Model.Info.YearsEach();
        return new PilotSizer(options.Pilot, options.Budget.Years, CostOf(plan), population, usualYears);
    }
}
