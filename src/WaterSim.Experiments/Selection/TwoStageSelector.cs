using WaterSim.Core.Statistics;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Selection;

/// <summary>
/// A first stage measures the variances, and they fix the length of the second. Screening follows Nelson, Swann,
/// Goldsman and Song, "Simple procedures for selecting the best simulated system when the number of alternatives is
/// large", and takes half of the error.
/// </summary>
internal abstract class TwoStageSelector : Selector
{
    /// <summary>Null until the first stage is in.</summary>
    public Moments[]? FirstStage { get; set; }

    public int[] Survivors { get; set; } = [];

    public double H { get; set; }

    /// <summary>The promised indifference, or a wider one if the work limit allows no better.</summary>
    public double Indifference { get; set; }

    protected abstract SelectionMethod Method { get; }

    protected virtual int LeastTotal => Requirement.FirstStage;

    private bool Screens => Requirement.Screening && Points > 1;

    public override Round? Next() =>
        (Decision, FirstStage) switch
        {
            (not null, _) => null,
            (_, null) => Ask("first stage", []),
            _ => Ask("second stage", Survivors) with { Shorten = Round.Widen("indifference", Indifference) },
        };

    public override void Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
    {
        Sampler.Accept(outcomes);
        if (FirstStage is null)
            PlanSecondStage();
        if (Survivors.All(i => Sampler.Count(i) >= Sampler.Totals[i]))
            Decision = Decide();
    }

    /// <summary>The observations in all that a variance calls for.</summary>
    public static double Total(double h, double variance, double indifference, long least) =>
        Math.Max(least, Math.Ceiling(h * h * variance / indifference / indifference));

    /// <summary>
    /// The indifference asked for, or else about the narrowest whose totals fit in <paramref name="room"/>.
    /// </summary>
    public static double Affordable(double h, double[] variances, double indifference, long least, double room)
    {
        room = Math.Max(room, (double)least * variances.Length);
        if (!Fits())
            indifference = Math.Max(indifference, h * Math.Sqrt(variances.Sum() / room));
        while (!Fits())
            indifference *= 1.01;
        return indifference;

        bool Fits() => variances.Sum(variance => Total(h, variance, indifference, least)) <= room;
    }

    /// <summary>The variance that sets each point's total.</summary>
    protected virtual double[] Variances() => [.. FirstStage!.Select(sample => sample.Variance)];

    protected virtual double VarianceOfDifference(int a, int b) => FirstStage![a].Variance + FirstStage[b].Variance;

    /// <summary>The mean that decides.</summary>
    protected virtual double Estimate(int point) => Objective(point).Mean;

    protected virtual Decision Decide()
    {
        double[] scores = [.. All.Select(i => Requirement.Goal.Sign * Estimate(i))];
        int[] ranked = [.. Survivors.OrderByDescending(i => scores[i])];
        int best = ranked[0];

        // The guarantee bounds the errors of differences from one point. Sharing its error among all points bounds
        // every difference.
        double error = (1 - Requirement.Probability) / (Screens ? 2 : 1) / Points;
        double whisker =
            Points == 1
                ? 0
                : Indifference * SelectionConstants.Of(Method, Points, Requirement.FirstStage, 1 - error) / H;
        var distances = Screens ? ScreenedDistances(best) : new Interval[Points];
        foreach (int i in ranked)
        {
            double behind = ranked.Length == 1 ? 0 : scores[ranked[i == best ? 1 : 0]] - scores[i];
            distances[i] = new(Math.Max(0, behind - whisker), Math.Max(0, behind + whisker));
        }

        // A point that was screened out may still be the best, by less than the indifference.
        if (Survivors.Length < Points)
            distances[best] = new(0, Math.Max(distances[best].High, Indifference));

        bool reached = Indifference == Requirement.Indifference;
        return new Decision(best, Method, reached ? Assurance.Exact : Assurance.Asymptotic, FirstStage!, distances)
        {
            H = H,
            Reached = reached,
            DistanceAssurance = reached && !Screens ? Assurance.Exact : Assurance.Asymptotic,
            Survivors = Screens ? Survivors.Length : null,
        };
    }

    private void PlanSecondStage()
    {
        FirstStage = [.. All.Select(Objective)];
        Sampler.Keep = [];
        Survivors = Screens ? Screen() : [.. All];
        H = SelectionConstants.Of(
            Method,
            Points,
            Requirement.FirstStage,
            Screens ? (1 + Requirement.Probability) / 2 : Requirement.Probability
        );
        Indifference = Requirement.Indifference;
        if (Survivors.Length == 1)
            return;

        double[] variances = Variances();
        double room = Requirement.Limit - ((double)(Points - Survivors.Length) * Requirement.FirstStage);
        Indifference = Affordable(H, [.. Survivors.Select(i => variances[i])], Indifference, LeastTotal, room);
        foreach (int i in Survivors)
            Sampler.Totals[i] = (long)Total(H, variances[i], Indifference, LeastTotal);
    }

    private int[] Screen()
    {
        double quantile = Distributions.StudentQuantile(
            (1 - Requirement.Probability) / 2 / (Points - 1),
            Requirement.FirstStage - 1
        );
        double[] scores = [.. All.Select(Score)];
        int[] ranked = [.. All.OrderByDescending(i => scores[i])];
        return [.. All.Where(i => !ranked.TakeWhile(rival => scores[rival] > scores[i]).Any(rival => Beats(rival, i)))];

        bool Beats(int rival, int i) =>
            scores[rival] - scores[i]
            > (quantile * Math.Sqrt(VarianceOfDifference(rival, i) / Requirement.FirstStage))
                - Requirement.Indifference;
    }

    private Interval[] ScreenedDistances(int best)
    {
        double quantile = Distributions.StudentQuantile(
            (1 - Requirement.Probability) / 4 / (Points - 1),
            Requirement.FirstStage - 1
        );
        return [.. All.Select(Distance)];

        Interval Distance(int i)
        {
            double behind = Requirement.Goal.Sign * (FirstStage![best].Mean - FirstStage[i].Mean);
            double error = quantile * Math.Sqrt(VarianceOfDifference(best, i) / Requirement.FirstStage);
            return new(Math.Max(0, behind - error), Math.Max(0, behind + error) + Indifference);
        }
    }
}
