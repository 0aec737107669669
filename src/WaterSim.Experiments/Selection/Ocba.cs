using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Selection;

/// <summary>
/// Spends a fixed budget by the ratios of Chen, Lin, Yücesan and Chick, "Simulation budget allocation for further
/// enhancing the efficiency of ordinal optimization". They make the chance of a wrong choice, and with it the expected
/// loss, fall fastest as the budget grows.
/// </summary>
[Stored("ocba")]
internal sealed class Ocba : Selector
{
    private const double Growth = 0.1;

    public Moments[]? FirstStage { get; set; }

    public override Round? Next() =>
        Decision is not null
            ? null
            : Ask(FirstStage is null ? "first stage" : "allocation", All) with
            {
                LaterSteps = (Requirement.Limit - Sampler.Totals.Sum()) * Sampler.Source.StepsEach,
            };

    public override void Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
    {
        Sampler.Accept(outcomes);
        FirstStage ??= [.. All.Select(Objective)];
        long spent = Sampler.Observations;
        if (spent >= Requirement.Limit)
            Decision = Decide();
        else
            Allocate(Math.Min(Requirement.Limit - spent, (long)Math.Ceiling(Growth * spent)), spent);
    }

    private void Allocate(long more, long spent)
    {
        int best = All.MaxBy(Score);

        // A point that has looked constant keeps a claim on the budget, as if one rare event of typical size were still
        // to come.
        double typical = Math.Max(All.Average(i => Objective(i).Variance), 1e-100);
        double[] variances = [.. All.Select(i => Math.Max(Objective(i).Variance, typical / Sampler.Count(i)))];

        // A gap below its own standard error is mostly noise, and would draw the whole round to one point.
        double[] shares =
        [
            .. All.Select(i =>
                i == best ? 0 : variances[i] / Math.Max(Square(Score(best) - Score(i)), variances[i] / Sampler.Count(i))
            ),
        ];
        shares[best] = Points == 1 ? 1 : Math.Sqrt(variances[best] * All.Sum(i => Square(shares[i]) / variances[i]));

        double scale = (spent + more) / shares.Sum();
        double[] owed = [.. All.Select(i => Math.Max(0, (shares[i] * scale) - Sampler.Count(i)))];
        double allOwed = owed.Sum(),
            running = 0;
        long given = 0;
        foreach (int i in All)
        {
            running += owed[i];
            long upTo = i == Points - 1 ? more : Math.Min(more, (long)Math.Round(more * running / allOwed));
            Sampler.Totals[i] += upTo - given;
            given = upTo;
        }
    }

    private Decision Decide()
    {
        int best = All.MaxBy(Score);
        double loss = 0,
            right = 1;
        var gaps = new Interval[Points];
        foreach (int i in All.Where(i => i != best))
        {
            double behind = Score(best) - Score(i);
            double error = Math.Sqrt(
                (Objective(i).Variance / Sampler.Count(i)) + (Objective(best).Variance / Sampler.Count(best))
            );
            double freedom = Math.Min(Sampler.Count(i), Sampler.Count(best)) - 1;
            double reach =
                error * Distributions.StudentQuantile((1 - Requirement.Probability) / (2 * (Points - 1)), freedom);
            gaps[i] = new(behind - reach, behind + reach);
            if (error == 0)
                continue;

            loss += error * Distributions.NormalLoss(behind / error);
            right *= 1 - Distributions.StudentTail((behind + Requirement.Indifference) / error, freedom);
        }

        return new Decision(best, SelectionMethod.Ocba, Assurance.Heuristic, FirstStage!, DistancesFrom(gaps))
        {
            DistanceAssurance = Assurance.Heuristic,
            ExpectedLoss = Distributions.Portable(Math.Max(0, loss)),
            Probability = Distributions.Portable(right),
        };
    }

    private static double Square(double x) => x * x;
}
