using System.Text.Json.Serialization;
using WaterSim.Core.Random;
using WaterSim.Core.Statistics;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Regions;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Search;

/// <summary>What a <see cref="RandomSearch"/> is asked.</summary>
internal sealed record SearchProblem
{
    public const int MaxCandidates = 1_000_000;
    public const int MaxFinalists = 10;

    /// <summary>Where candidates are drawn from; null if they come from <see cref="Listed"/>.</summary>
    public required FeasibleRegion? Region { get; init; }

    /// <summary>A finite list of candidates, already shuffled.</summary>
    public required double[][] Listed { get; init; }

    public required Goal Goal { get; init; }

    /// <summary>A candidate is good if it is in this share of the best of all.</summary>
    public required double TopShare { get; init; }

    public required ulong Key { get; init; }

    /// <summary>Whether to use common random numbers.</summary>
    public required bool Common { get; init; }

    public required RunCost Cost { get; init; }

    /// <summary>With only one of its parts set.</summary>
    public required SearchBudget Budget { get; init; }

    /// <summary>One trial of the pilot.</summary>
    public required SearchDesign Pilot { get; init; }

    /// <summary>How many times the pilot's candidates are run, and the finalists too.</summary>
    public required int Trials { get; init; }

    /// <summary>Whether to analyse those trials by Cheng's Eqs. 21 and 22, in place of the mean squares.</summary>
    public required bool PublishedEstimators { get; init; }

    /// <summary>The simulated years that all the pilot's trials take.</summary>
    [JsonIgnore]
    public double CostOfPilot => Trials * Pilot.Candidates * Cost.Of(Pilot.YearsEach);

    /// <summary>The same for the finalists' trials.</summary>
    [JsonIgnore]
    public double CostOfFinalists => Trials * Math.Min(MaxFinalists, Population) * Cost.Of(Pilot.YearsEach);

    private long Population => Region is null ? Listed.Length : MaxCandidates;

    /// <summary>The parameters of a candidate, by its place in the order of drawing.</summary>
    public double[] Candidate(int number) =>
        Region is null ? Listed[number] : Region.Parameters(Region.Draw(Seeds.Derive(Key, "candidates"), number));

    /// <summary>
    /// How many of so many candidates are in the top share. Rounding must not add one to a whole number.
    /// </summary>
    public int TopCount(int population) => (int)Math.Ceiling((TopShare * population) - 1e-9);

    /// <summary>The work of one run of a candidate.</summary>
    public Work Run(int number, ulong key, long years)
    {
        var request = new Replications(number, Candidate(number), key, Common, 0, years / Cost.UnitYears);
        return Cost.ByReplications ? request : new RunSegment(request.Replica(0), RunPosition.Start, years, Periods: 1);
    }

    /// <summary>The work of one run of each of some consecutive candidates.</summary>
    public IReadOnlyList<Work> Runs(int first, long count, ulong key, long years) =>
        JobBatch.Pack([.. Enumerable.Range(first, (int)count).Select(number => Run(number, key, years))]);

    /// <summary>A run's objective, signed so that more is better.</summary>
    public double Score(Moments[] outputs) => Goal.Sign * outputs[Goal.Output].Mean;

    /// <param name="trials">The objective by trial, then candidate.</param>
    public VarianceComponents Analyse(IReadOnlyList<double[]> trials) =>
        VarianceComponents.Of(trials, PublishedEstimators, Goal.Sign);

    /// <summary>Cheng's Eq. 6: the variance of the error of a run of so many years.</summary>
    public double Noise(VarianceComponents pilot, long years) => pilot.Noise * Pilot.YearsEach / years;

    /// <summary>The best split of the simulated years that are left after the pilot.</summary>
    public SearchDesign Split(VarianceComponents pilot, double yearsLeft, double maxCandidates = double.MaxValue)
    {
        double years = yearsLeft - CostOfFinalists;
        double affordable = Math.Min(Population, years / Cost.OfShortest);
        long limit = (long)Math.Max(1, Math.Min(affordable, maxCandidates));
        long candidates = BudgetSplit.BestCount(limit, pilot.Spread, count => Noise(pilot, YearsEach(count)), TopShare);
        return new SearchDesign(candidates, YearsEach(candidates));

        long YearsEach(long count) => Math.Max(Cost.UnitYears, Cost.Affordable(years / count));
    }
}
