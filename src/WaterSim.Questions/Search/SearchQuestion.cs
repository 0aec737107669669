using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Core.Numerics;
using WaterSim.Core.Random;
using WaterSim.Core.Statistics;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Regions;
using WaterSim.Experiments.Sampling;
using WaterSim.Experiments.Search;
using WaterSim.Questions.Findings;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Audits;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Search;

internal sealed record SplitChance(long Candidates, long YearsEach, double Probability);

/// <param name="region">Null if the candidates are the study's alternatives.</param>
/// <param name="budgetWhere">Where the budget or the design is written.</param>
internal sealed class SearchQuestion(
    Objective objective,
    FeasibleRegion? region,
    SearchOptions terms,
    Location budgetWhere
) : Question
{
    private const double PilotShare = 0.2;

    private string Top => $"the top {Figures.Number(100 * terms.TopShare)}%";

    public override void Check(Plan plan, Diagnostics diagnostics)
    {
        var cost = CostOf(plan.Model.Info);
        double least = (PilotRuns(plan) * cost.Years(PilotYears(plan))) + (2 * cost.Years(cost.Grain));
        if (terms.Design is null && terms.Years < least)
        {
            diagnostics.Error(
                budgetWhere,
                $"A budget of {Figures.Number(terms.Years.Value)} years is smaller than the pilot and two candidates, which take {least:N0}.",
                $"Allow at least {least:N0} years, or make \"pilot\" smaller."
            );
        }

        if (terms.Design?.YearsEach % cost.Grain > 0)
            diagnostics.Error(
                budgetWhere,
                $"This model runs only whole replications of {cost.Grain:N0} years.",
                $"Make \"years_each\" a multiple of {cost.Grain:N0}."
            );
    }

    public override Procedure Start(Plan plan, ulong seed)
    {
        ulong key = Seeds.Derive(seed, "search");
        return new RandomSearch
        {
            Region = region,
            Listed = region is not null ? [] : [.. Shuffled(plan, key).Select(alternative => alternative.Parameters)],
            Goal = objective.Goal,
            Key = key,
            Common = terms.Common,
            TopShare = terms.TopShare,
            Cost = CostOf(plan.Model.Info),
            Pilot = new(PilotCandidates(plan), PilotYears(plan)),
            Trials = terms.Trials,
            Published = terms.Published,
            BudgetYears = terms.Design is null ? terms.Years : null,
            BudgetSeconds = terms.Design is null ? terms.Seconds : null,
            Design = terms.Design,
        };
    }

    public override Finding Conclude(Plan plan, Procedure finished)
    {
        var search = (RandomSearch)finished;
        var (design, winner) = (search.Design!, search.Leaders[0]);
        double probability = Chances(search, [design])[0].Probability;
        var values = region?.Named(plan, winner.Parameters)
            ?? plan.Parameters.Names.Zip(winner.Parameters).ToDictionary();
        Alternative[] finalists = Finalists(plan, search);
        return new Finding
        {
            Summary =
                $"The best of {Figures.Count(design.Candidates, "random candidate")}, run for {Figures.Count(design.YearsEach, "year")} each, has {RegionReader.Words(values)}. "
                + $"It is in {Top} for {objective.Name} with an estimated probability of {Figures.Percent(probability)}.",
            Alternatives =
            [
                .. finalists.Zip(search.Leaders, (alternative, finalist) =>
                    plan.ResultOf(alternative, finalist.Outputs, !search.Cost.IsWhole)
                ),
            ],
            Traces =
            [
                .. finalists.Zip(search.Leaders, (a, f) =>
                    new TracedReplication(
                        a.Name,
                        new Replica(a.Parameters, new RandomStreams(search.Key, (int)f.Number, 0, terms.Common))
                    )
                ),
            ],
            Answer = new SearchAnswer(
                values,
                design.Candidates,
                design.YearsEach,
                probability,
                finalists[0].Name,
                objective.Name,
                objective.Direction,
                Math.Round(100 * terms.TopShare, 10),
                terms.Common,
                Math.Sqrt(Spread(search)),
                Math.Sqrt(search.Noise(design.YearsEach)),
                Chances(search, OtherSplits(search))
            ),
            Guarantee = new(
                GuaranteeKind.Heuristic,
                $"The winner is in {Top} of all candidates with an estimated probability of {Figures.Percent(probability)}. Its own mean flatters it, because it won on that mean.",
                [
                    Guarantee.ModelIsRight,
                    "The good candidates' runs have independent errors of one size, as the pilot and the finalists' trials measured it.",
                ]
            ),
            Warnings = [.. Warnings(search)],
        };
    }

    public override AuditClaim Claim(Plan plan) =>
        new($"picks a candidate in {Top}", null) { OnLongRuns = !CostOf(plan.Model.Info).IsWhole };

    public override RepeatVerdict Judge(Plan plan, Procedure finished, ReferenceMeans truth)
    {
        // The true ranking is that of a fixed sample of the population, which every repeat shares.
        const double InTheTop = 50;
        var search = (RandomSearch)finished;
        int size = (int)Math.Min(100_000, (truth.Replications is null ? 20 : 1) * InTheTop / terms.TopShare);
        double share = region is null ? 1 : 1.0 / size;
        double threshold = truth.Once(() =>
        {
            double[][] points = region is null
                ? plan.Points()
                :
                [
                    .. Enumerable
                        .Range(0, size)
                        .Select(i => region.Parameters(region.Draw(Seeds.Derive(plan.Seed, "population"), i))),
                ];
            return truth.At(points, share).Select(Score).OrderDescending().ElementAt(TopCount(points.Length) - 1);
        });
        return new RepeatVerdict(Score(truth.At([search.Leaders[0].Parameters], share)[0]) >= threshold)
        {
            Means =
            [
                ("probability", Chances(search, [search.Design!])[0].Probability),
                ("candidates", search.Design!.Candidates),
            ],
        };

        double Score(double[] means) => objective.Goal.Sign * means[objective.Goal.Output];
    }

    private static Alternative[] Shuffled(Plan plan, ulong key)
    {
        var order = new RandomStreams(Seeds.Derive(key, "order"), 0, 0).Own(0);
        return [.. plan.Alternatives.Index().OrderBy(entry => order.Bits(entry.Index)).Select(entry => entry.Item)];
    }

    // Many candidates show their spread far better than the pilot's few.
    private static double Spread(RandomSearch search)
    {
        const int Many = 30;
        return search.Scores.Count < Many
            ? search.Components.Spread
            : VarianceComponents.SpreadOf([.. search.Scores], search.Noise(search.Design!.YearsEach));
    }

    private IEnumerable<string> Warnings(RandomSearch search)
    {
        const double StandardErrors = 2;
        var scores = Moments.Of([.. search.Scores]);
        double doubt = Math.Sqrt((2.0 / (scores.Count - 1)) + (2.0 / search.Components.Freedom));
        if (Spread(search) == 0)
        {
            yield return $"Every candidate had the same {objective.Name}, so the search could not tell them apart.";
        }
        else if (
            scores.Count > 1
            && scores.Variance < search.Noise(search.Design!.YearsEach) * PortableMath.Exp(StandardErrors * doubt)
        )
        {
            yield return $"Noise alone could explain the differences in the candidates' {objective.Name}, so the winner may be no better than a blind pick. "
                + "Raise the budget, or widen the choice.";
        }
    }

    private SplitChance[] Chances(RandomSearch search, IEnumerable<SearchDesign> splits)
    {
        long years = search.Design!.YearsEach;
        double spread = Spread(search),
            noise = Math.Sqrt(search.Noise(years));
        var odds = TopShareProbability.For(terms.TopShare);
        double[]? weights =
            spread > 0 && noise > 0 ? odds.Weigh(search.Scores, noise, search.Components.Freedom) : null;
        return
        [
            .. splits.Select(split => new SplitChance(
                split.Candidates,
                split.YearsEach,
                Distributions.Portable(Math.Min(1, Endless(split) * ListGain(split.Candidates)))
            )),
        ];

        // With no noise, or no spread, the shape of the population makes no difference.
        double Endless(SearchDesign split) =>
            weights is null
                ? BudgetSplit.Probability(split.Candidates, spread, 0, terms.TopShare)
                : odds.Chance(weights, split.Candidates, Math.Sqrt((double)years / split.YearsEach));

        // A list is drawn without replacement, so a good candidate is likelier to be tried than in an endless
        // population.
        double ListGain(long candidates) =>
            region is not null
                ? 1
                : BudgetSplit.Inclusion(candidates, search.Listed.Length, TopCount(search.Listed.Length))
                    / Distributions.AnyOf(terms.TopShare, candidates);
    }

    private int TopCount(int population) => (int)Math.Ceiling((terms.TopShare * population) - 1e-9);

    private IEnumerable<SearchDesign> OtherSplits(RandomSearch search)
    {
        const int Octaves = 6;
        var (design, cost) = (search.Design!, search.Cost);
        double work = design.Candidates * cost.Years(design.YearsEach);
        var counts = Enumerable
            .Range(-Octaves, (2 * Octaves) + 1)
            .Select(octave => (long)Math.Max(1, Math.ScaleB(design.Candidates, octave)))
            .Distinct();
        return counts
            .Where(count => region is not null || count <= search.Listed.Length)
            .Select(count => new SearchDesign(count, cost.Affordable(work / count)))
            .Where(split => split.YearsEach > 0);
    }

    private Alternative[] Finalists(Plan plan, RandomSearch search)
    {
        var listed = region is null ? Shuffled(plan, search.Key) : null;
        return
        [
            .. search.Leaders.Select(finalist =>
                listed?[finalist.Number] ?? new Alternative($"candidate {finalist.Number + 1}", finalist.Parameters)
            ),
        ];
    }

    private RunCost CostOf(ModelInfo info)
    {
        bool whole = !info.HasLongRun(objective.Goal.Output);
        return new(whole ? info.YearsEach() : 1, whole, info.WarmupYears(), info.StepsPerYear);
    }

    // Enough to show how the good candidates are spread, if the budget allows.
    private long PilotCandidates(Plan plan)
    {
        const int Fewest = 10,
            UnderDeadline = 20,
            Most = 40,
            ShortRun = 10;
        var cost = CostOf(plan.Model.Info);
        double affordable =
            PilotShare * terms.Years / (terms.Trials * cost.Years(Math.Max(ShortRun, cost.Grain))) ?? UnderDeadline;
        return terms.PilotCandidates
            ?? Math.Min((long)Math.Clamp(affordable, Fewest, Most), region is null ? plan.Alternatives.Count : Most);
    }

    // The finalists' trials count as part of the pilot.
    private long PilotRuns(Plan plan) =>
        terms.Trials
        * (
            PilotCandidates(plan)
            + Math.Min(RandomSearch.Finalists, region is null ? plan.Alternatives.Count : int.MaxValue)
        );

    private long PilotYears(Plan plan)
    {
        var (info, cost) = (plan.Model.Info, CostOf(plan.Model.Info));
        double affordable = cost.Affordable(PilotShare * terms.Years / PilotRuns(plan) ?? int.MaxValue);
        long years = terms.PilotYears ?? (long)Math.Min(info.YearsEach(), affordable);
        return Math.Max(1, years / cost.Grain) * cost.Grain;
    }
}
