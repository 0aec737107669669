using System.Text.Json.Serialization;
using WaterSim.Core.Input;
using WaterSim.Core.Random;
using WaterSim.Core.Statistics;
using WaterSim.Core.Storage;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Regions;
using WaterSim.Experiments.Sampling;

namespace WaterSim.Experiments.Search;

/// <summary>How many candidates to run, and for how many observed years each.</summary>
internal sealed record SearchDesign(long Candidates, long YearsEach);

/// <summary>What one candidate's run costs, and the lengths that it can have.</summary>
/// <param name="Grain">
/// A run is a whole number of these years: 1, or a replication's for a model that cannot run on.
/// </param>
/// <param name="IsWhole">Whether runs are made of whole replications, each with its own warm-up.</param>
internal sealed record RunCost(long Grain, bool IsWhole, long WarmupYears, double StepsPerYear)
{
    public double Years(long observed) => observed + ((double)WarmupYears * (IsWhole ? observed / Grain : 1));

    /// <summary>The longest run that so many simulated years pay for; zero if none.</summary>
    public long Affordable(double years) =>
        (long)Math.Max(0, IsWhole ? Math.Floor(years / Years(Grain)) * Grain : Math.Floor(years - WarmupYears));
}

/// <param name="Number">Its place in the order of drawing.</param>
internal sealed record Finalist(long Number, double[] Parameters, Moments[] Outputs);

/// <summary>
/// Cheng's search: a pilot splits the budget between the number of random candidates and their length, and the
/// best-looking one wins. The finalists then repeat the pilot's trials, which measures the noise among them and leaves
/// the choice as it is.
/// </summary>
[Stored("random-search")]
internal sealed class RandomSearch : Procedure
{
    public const int MaxCandidates = 1_000_000,
        Finalists = 10;

    private const int LargestRound = 4096,
        RoundsBeforeDeadline = 16;

    // Under a deadline: the share of it to spend on timing the model, and the share of the rest to plan for.
    private const double TimingShare = 0.1,
        PlannedShare = 0.9;

    /// <summary>Where candidates are drawn from; null if they come from <see cref="Listed"/>.</summary>
    public FeasibleRegion? Region { get; init; }

    /// <summary>A finite list of candidates, already shuffled.</summary>
    public double[][] Listed { get; init; } = [];

    public required Goal Goal { get; init; }

    public required ulong Key { get; init; }

    public required bool Common { get; init; }

    public required double TopShare { get; init; }

    public required RunCost Cost { get; init; }

    public required SearchDesign Pilot { get; init; }

    public required int Trials { get; init; }

    public bool Published { get; init; }

    public double? BudgetYears { get; init; }

    public double? BudgetSeconds { get; init; }

    /// <summary>Given, or else chosen after the pilot. A deadline may cut its candidates short.</summary>
    public SearchDesign? Design { get; set; }

    /// <summary>By trial, then candidate.</summary>
    public List<double[]> PilotValues { get; init; } = [];

    /// <summary>By trial, then finalist; null until the end.</summary>
    public double[][]? FinalValues { get; set; }

    /// <summary>The candidates run so far.</summary>
    public long Tried { get; set; }

    /// <summary>The objective of the first few thousand of them, signed so that more is better.</summary>
    public List<double> Scores { get; init; } = [];

    /// <summary>Best first.</summary>
    public Finalist[] Leaders { get; set; } = [];

    /// <summary>The simulated years that the design was to share out.</summary>
    public double YearsToSplit { get; set; }

    public double SecondsSpent { get; set; }

    /// <summary>In the latest round.</summary>
    public double YearsPerSecond { get; set; }

    /// <summary>How many times the pilot's length the next timing round runs.</summary>
    public long TimingScale { get; set; } = 1;

    [JsonIgnore]
    public VarianceComponents Components =>
        FinalValues is null ? Analyse(PilotValues) : Analyse(PilotValues).Near(Analyse(FinalValues));

    private long Population => Region is null ? Listed.Length : MaxCandidates;

    private bool IsPiloting => PilotValues.Count < Trials;

    private double FinalYears => Trials * Math.Min(Finalists, Population) * Cost.Years(Pilot.YearsEach);

    // Timing rounds run the pilot's candidates again, longer each time, and their values are thrown away.
    private (long From, long Count, long Years) Batch =>
        (IsPiloting, Design) switch
        {
            (true, _) => (0, Pilot.Candidates, Pilot.YearsEach),
            (_, null) => (0, Pilot.Candidates, Pilot.YearsEach * TimingScale),
            _ => (Tried, Math.Min(Design.Candidates - Tried, RoundSize), Design.YearsEach),
        };

    private long RoundSize =>
        BudgetSeconds is null ? LargestRound : Math.Clamp(Design!.Candidates / RoundsBeforeDeadline, 1, LargestRound);

    public double[] Candidate(long number) =>
        Region?.Parameters(Region.Draw(Seeds.Derive(Key, "candidates"), number)) ?? Listed[number];

    /// <summary>The variance of the error of a run of so many years.</summary>
    public double Noise(long years) => Components.Noise * Pilot.YearsEach / years;

    public override Round? Next()
    {
        var (from, count, years) = Batch;
        if (count == 0)
            return FinalValues is null && Leaders.Length > 1 ? FinalTrials() : null;

        bool searching = !IsPiloting && Design is not null;
        ulong key = searching ? Key : Seeds.Derive(Key, "pilot", PilotValues.Count);
        return new Round(
            searching ? "search" : "pilot",
            JobBatch.Pack([.. Enumerable.Range((int)from, (int)count).Select(number => Run(number, key, years))])
        )
        {
            LaterSteps =
                Cost.StepsPerYear
                * (searching ? (Design!.Candidates - from - count) * Cost.Years(years) : BudgetYears ?? 0),
            Objective = Leaders is [var best, ..] ? best.Outputs[Goal.Output].Mean : null,
        };
    }

    public override void Accept(IReadOnlyList<Outcome> outcomes, TimeSpan elapsed)
    {
        var (from, count, years) = Batch;
        Moments[][] outputs =
        [
            .. JobBatch.Unpack(outcomes).Select(outcome => RunSegmentOutcome.SampleOf(outcome).Outputs),
        ];
        if (count == 0)
        {
            FinalValues = [.. outputs.Select(sample => sample[Goal.Output].Mean).Chunk(Leaders.Length)];
            return;
        }

        if (BudgetSeconds is not null)
            (SecondsSpent, YearsPerSecond) = (
                SecondsSpent + elapsed.TotalSeconds,
                count * Cost.Years(years) / Math.Max(elapsed.TotalSeconds, 1e-6)
            );

        if (IsPiloting)
            PilotValues.Add([.. outputs.Select(sample => sample[Goal.Output].Mean)]);
        else if (Design is not null)
            Rank(from, outputs);
        else
            TimingScale *= 2;

        if (IsPiloting && SecondsSpent > BudgetSeconds)
        {
            throw new InputException(
                null,
                $"The budget of {Figures.Duration(BudgetSeconds.Value)} ran out after {PilotValues.Count} of the pilot's {Trials} trials.",
                $"Allow at least {Figures.Duration(2 * SecondsSpent * Trials / PilotValues.Count)}, or make \"pilot\" smaller."
            );
        }

        if (
            !IsPiloting
            && Design is null
            && (BudgetSeconds is null || SecondsSpent > TimingShare * BudgetSeconds || TimingScale > int.MaxValue)
        )
            Design = Split();
    }

    private VarianceComponents Analyse(IReadOnlyList<double[]> trials) =>
        VarianceComponents.Of(trials, Published, Goal.Sign);

    private Round FinalTrials() =>
        new(
            "finalists",
            [
                .. from trial in Enumerable.Range(0, Trials)
                from finalist in Leaders
                select Run((int)finalist.Number, Seeds.Derive(Key, "finalists", trial), Pilot.YearsEach),
            ]
        );

    private Work Run(int number, ulong key, long years)
    {
        var request = new Replications(number, Candidate(number), key, Common, 0, years / Cost.Grain);
        return Cost.IsWhole ? request : new RunSegment(request.Replica(0), RunPosition.Start, years, 1);
    }

    private SearchDesign Split()
    {
        // Under a deadline a candidate's message counts too, and so the candidates are limited to what can be sent.
        const double SecondsPerCandidate = 2e-3;
        double seconds = Math.Max(0, (BudgetSeconds ?? 0) - SecondsSpent) * PlannedShare;
        YearsToSplit =
            (BudgetYears - (Trials * Pilot.Candidates * Cost.Years(Pilot.YearsEach)) ?? seconds * YearsPerSecond)
            - FinalYears;
        double most = Math.Min(
            Math.Min(Population, YearsToSplit / Cost.Years(Cost.Grain)),
            BudgetSeconds is null ? Population : seconds / SecondsPerCandidate
        );
        var (spread, noise, _) = Components;
        long count = BudgetSplit.BestCount(
            (long)Math.Max(1, most),
            spread,
            n => noise * Pilot.YearsEach / YearsEach(n),
            TopShare
        );
        return new(count, YearsEach(count));
    }

    /// <summary>The length that the budget allows each of so many candidates.</summary>
    private long YearsEach(long candidates) => Math.Max(Cost.Grain, Cost.Affordable(YearsToSplit / candidates));

    private void Rank(long from, Moments[][] outputs)
    {
        Tried += outputs.Length;
        Scores.AddRange(
            outputs.Take(LargestRound - Scores.Count).Select(sample => Goal.Sign * sample[Goal.Output].Mean)
        );
        var best = Enumerable
            .Range(0, outputs.Length)
            .OrderByDescending(i => Goal.Sign * outputs[i][Goal.Output].Mean)
            .Take(Finalists);
        var newcomers = best.Select(i => new Finalist(from + i, Candidate(from + i), outputs[i]));
        Leaders =
        [
            .. Leaders
                .Concat(newcomers)
                .OrderByDescending(finalist => Goal.Sign * finalist.Outputs[Goal.Output].Mean)
                .Take(Finalists),
        ];

        if (
            SecondsSpent + (((Batch.Count * Cost.Years(Design!.YearsEach)) + FinalYears) / YearsPerSecond)
            > BudgetSeconds
        )
            Design = Design with { Candidates = Tried };
    }
}
