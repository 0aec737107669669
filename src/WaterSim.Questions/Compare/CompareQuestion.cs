using WaterSim.Core.Input;
using WaterSim.Core.Random;
using WaterSim.Experiments.Comparison;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;
using WaterSim.Questions.Keys;
using WaterSim.Studies.Audits;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Questions;
using WaterSim.Studies.Results;

namespace WaterSim.Questions.Compare;

/// <summary>Which of two alternatives is the better, and how many years does it take to tell?</summary>
internal sealed class CompareQuestion(Objective objective, CompareOptions options) : Question
{
    private const int MinPilotReplications = 200;

    public override void Check(Plan plan, Diagnostics diagnostics)
    {
        if (!plan.Model.Info.IsRandom)
        {
            diagnostics.Error(
                objective.Where,
                "\"compare\" sizes random runs, and nothing in this model is random.",
                "Ask \"simulate\" instead: one replication of each says all that there is."
            );
        }
    }

    public override Procedure Start(Plan plan, ulong seed)
    {
        ulong key = Seeds.Derive(seed, "compare");
        bool byReplications = ByReplications(plan);
        long minPilot = byReplications ? MinPilotReplications : 1;
        var problem = new ComparisonProblem
        {
            Sampling = SamplingDesign.Of(plan.Model.Info, plan.Points(), key, options.CommonRandomNumbers),
            Goal = objective.Goal,
            Probability = options.Probability,
            Difference = options.Difference,
            ByReplications = byReplications,
            Correlation = byReplications ? Correlation.None : options.Correlation,
            PilotYears = (int)Math.Max(minPilot, options.PilotYears / YearsPerUnit(plan)),
            MaxYears = Math.Max(1, options.MaxYears / YearsPerUnit(plan)),
        };
        return PairwiseComparison.Start(problem);
    }

    public override Finding Conclude(Plan plan, Procedure finished) =>
        new CompareFinding(plan, objective, options, ((PairwiseComparison)finished).Result, YearsPerUnit(plan)).Write();

    public override AuditClaim Claim(Plan plan)
    {
        string criterion = $"names the better alternative, or one less than {Figures.Number(options.Difference)} worse";
        return new AuditClaim(criterion, options.Probability) { OnLongRuns = !ByReplications(plan) };
    }

    public override RepeatVerdict Judge(Plan plan, Procedure finished, ReferenceMeans reference)
    {
        var result = ((PairwiseComparison)finished).Result;
        double loss = objective.Goal.Sign * (TrueMean(result.Loser) - TrueMean(result.Winner));
        long years = result.Design.Years.Sum() * YearsPerUnit(plan);
        return new RepeatVerdict(loss < options.Difference * RepeatVerdict.JustUnderOne)
        {
            Means = [("years", years), ("reliability", result.Design.Reliability)],
        };

        double TrueMean(int alternative) => reference.OfAlternatives[alternative][objective.Goal.Output];
    }

    private bool ByReplications(Plan plan) => !plan.Model.Info.HasLongRun(objective.Goal.Output);

    // The procedure counts in years, or else in whole replications.
    private long YearsPerUnit(Plan plan) => ByReplications(plan) ? plan.Model.Info.YearsEach() : 1;
}
