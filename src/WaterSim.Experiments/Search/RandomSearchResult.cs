using WaterSim.Core.Numerics;
using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Experiments.Search;

/// <summary>What a random search found, and the chance that its winner is good.</summary>
/// <param name="Design">As it was run. A deadline may have cut its candidates short.</param>
/// <param name="Finalists">The best-looking candidates, the winner first.</param>
/// <param name="Scores">The objective of the first few thousand candidates, signed so that more is better.</param>
/// <param name="Components">For runs as long as the pilot's.</param>
[Stored("random-search-result")]
internal sealed record RandomSearchResult(
    SearchProblem Problem,
    SearchDesign Design,
    Finalist[] Finalists,
    double[] Scores,
    VarianceComponents Components
) : FinalStage
{
    private const int MinScoresForSpread = 30;

    /// <summary>The variance of the error of one of the search's runs.</summary>
    public double Noise() => Problem.Noise(Components, Design.YearsEach);

    /// <summary>
    /// The variance of the good candidates' true means. Many candidates show it better than the pilot's few.
    /// </summary>
    public double Spread() =>
        Scores.Length < MinScoresForSpread ? Components.Spread : VarianceComponents.SpreadOf(Scores, Noise());

    /// <summary>Whether noise alone could explain the differences between the scores.</summary>
    public bool MayBeAllNoise()
    {
        const double StandardErrors = 2;
        if (Scores.Length < 2)
            return false;

        double error = Distributions.ErrorOfLogVarianceRatio(Scores.Length - 1, Components.DegreesOfFreedom);
        return Moments.Of(Scores).Variance < Noise() * PortableMath.Exp(StandardErrors * error);
    }

    /// <summary>The estimated probability that the winner is in the top share.</summary>
    public double Probability() => ProbabilitiesOf([Design])[0];

    /// <summary>The same for the winner that each of some designs would have had.</summary>
    public double[] ProbabilitiesOf(IEnumerable<SearchDesign> designs)
    {
        var inEndlessPopulation = ChanceInEndlessPopulation();
        var chances = designs.Select(design => inEndlessPopulation(design) * GainFromFiniteList(design.Candidates));
        return [.. chances.Select(chance => Rounding.Portable(Math.Min(1, chance)))];
    }

    /// <summary>Splits of the same work, from far fewer candidates to far more, each twice the one before.</summary>
    public SearchDesign[] OtherSplits()
    {
        const int DoublingsEachWay = 6;
        var doublings = Enumerable.Range(-DoublingsEachWay, (2 * DoublingsEachWay) + 1);
        var counts = doublings.Select(times => (long)Math.Max(1, Math.ScaleB(Design.Candidates, times))).Distinct();
        var available = counts.Where(count => Problem.Region is not null || count <= Problem.Listed.Length);

        double years = Design.Candidates * Problem.Cost.Of(Design.YearsEach);
        var splits = available.Select(count => new SearchDesign(count, Problem.Cost.Affordable(years / count)));
        return [.. splits.Where(split => split.YearsEach > 0)];
    }

    private Func<SearchDesign, double> ChanceInEndlessPopulation()
    {
        double spread = Spread();
        double noiseSd = Math.Sqrt(Noise());

        // With no noise, or no spread, the shape of the population makes no difference.
        bool shapeMatters = spread > 0 && noiseSd > 0;
        if (!shapeMatters)
            return design => BudgetSplit.Probability(design.Candidates, spread, noise: 0, Problem.TopShare);

        var populations = TopShareProbability.For(Problem.TopShare);
        double[] weights = populations.Weigh(Scores, noiseSd, Components.DegreesOfFreedom);
        return design => populations.Chance(weights, design.Candidates, NoiseRatio(design));

        double NoiseRatio(SearchDesign design) => Math.Sqrt((double)Design.YearsEach / design.YearsEach);
    }

    // A list is drawn without replacement, so a good candidate is likelier to be tried than in an endless population.
    private double GainFromFiniteList(long candidates)
    {
        if (Problem.Region is not null)
            return 1;

        int listed = Problem.Listed.Length;
        double inList = BudgetSplit.Inclusion(candidates, listed, Problem.TopCount(listed));
        return inList / Distributions.AtLeastOnce(Problem.TopShare, candidates);
    }
}

/// <summary>One of the best-looking candidates, as its run measured it.</summary>
/// <param name="Number">Its place in the order of drawing.</param>
internal sealed record Finalist(int Number, double[] Parameters, Moments[] Outputs);
