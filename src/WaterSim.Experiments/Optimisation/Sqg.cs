using System.Diagnostics.CodeAnalysis;

namespace WaterSim.Experiments.Optimisation;

/// <summary>
/// The stochastic quasi-gradient method: steps 2d to 2h of Gaivoronski, "Stochastic optimization of simulation models:
/// management of water resources under uncertainty". It says where each thread should be, takes what they observed, and
/// moves a state on by one round. All that must outlast a pause is in that state.
/// </summary>
internal sealed class Sqg
{
    // δ by default, as a share of each range. It is up to twice this in the first half of a search.
    private const double ForwardPerturbation = 0.01;
    private const double TwoSidedPerturbation = 0.02;
    private const double MaxPerturbation = 0.5;

    // A stated step size can be anything, and the projection needs a point within reach.
    private const double MaxStatedMove = 1e6;

    private const int MaxPathPoints = 100;

    private readonly SqgSettings settings;
    private readonly SqgState state;
    private readonly AdaptiveGains gains;
    private readonly PlateauWalk plateauWalk;
    private readonly double[][] threadPoints;
    private readonly long windowStart;

    // These hold for one epoch.
    private DifferenceStencil stencil;
    private double priceOfRisk;

    public Sqg(SqgSettings settings, SqgState state)
    {
        this.settings = settings;
        this.state = state;
        gains = new AdaptiveGains(settings, state);
        plateauWalk = new PlateauWalk(settings, state);
        threadPoints = [.. state.Estimates.Select(_ => new double[state.Point.Length])];
        Parameters = [.. state.Estimates.Select(_ => settings.Region.FixedParameters.ToArray())];
        windowStart = settings.WindowStart;

        BeginEpoch();
        PlaceThreads();
    }

    /// <summary>Each thread's parameters for the coming round. They are overwritten by <see cref="Accept"/>.</summary>
    public double[][] Parameters { get; }

    private SqgOptions Options => settings.Options;

    // t: the first step of the coming round, counted from 1.
    private double Step => (state.Round * settings.StepsPerRound) + 1;

    private bool IsAtStartOfEpoch => state.Round % settings.RoundsPerEpoch == 0;

    /// <param name="observed">By thread, the model's outputs over the round.</param>
    public void Accept(double[][] observed)
    {
        UpdateEstimates(observed);
        Move(observed);
        UpdateAverages();

        state.Round++;
        if (IsAtStartOfEpoch || state.Round == settings.Rounds)
        {
            EndEpoch();
            BeginEpoch();
        }

        PlaceThreads();
    }

    private void PlaceThreads()
    {
        stencil.Place(state.Point, threadPoints);
        for (int thread = 0; thread < threadPoints.Length; thread++)
            settings.Region.WriteParameters(threadPoints[thread], Parameters[thread]);
    }

    // Step 2d.
    private void UpdateEstimates(double[][] observed)
    {
        double weight = SmoothingWeight();
        var goals = settings.Goals;
        for (int thread = 0; thread < observed.Length; thread++)
        {
            double[] estimates = state.Estimates[thread];
            for (int goal = 0; goal < goals.Length; goal++)
            {
                double observation = observed[thread][goals[goal].Output];
                estimates[goal] = ((1 - weight) * estimates[goal]) + (weight * goals[goal].Sign * observation);
            }
        }
    }

    // γ, for a round.
    private double SmoothingWeight()
    {
        bool hasNewSigns = settings.Differences == Differences.Simultaneous && IsAtStartOfEpoch;
        if (state.Round == 0 || hasNewSigns)
            return 1;
        if (Options.Smoothing is { } stated)
            return PerRound(stated.At(Step));

        // The estimates of a long run remember about a year, which evens out the seasons.
        return PerRound(settings.StepsAreReplications ? 1 : 1 / settings.StepsPerYear);
    }

    // A weight for one step, made into one for a round.
    private double PerRound(double weight) => weight > 0 ? Math.Min(1, weight * settings.StepsPerRound) : 0;

    // Step 2f.
    private void Move(double[][] observed)
    {
        double? statedStepSize = Options.StepSize?.At(Step) * settings.StepsPerRound;
        double[] point = state.Point;
        for (int k = 0; k < point.Length; k++)
        {
            double slope = MeasureSlope(k, observed);
            if (statedStepSize is { } stepSize)
            {
                point[k] += stepSize > 0 ? Math.Clamp(stepSize * slope, -MaxStatedMove, MaxStatedMove) : 0;
            }
            else
            {
                double start = state.Variables[k].EpochStart;
                double moved = point[k] + (gains[k] * slope);
                point[k] = Math.Clamp(moved, start - AdaptiveGains.MaxMove, start + AdaptiveGains.MaxMove);
            }
        }

        settings.Region.Set.Project(point);
    }

    // Step 2e. The slope is also added to the variable's history.
    private double MeasureSlope(int variable, double[][] observed)
    {
        var (ahead, behind) = stencil.ThreadsOf(variable);
        int goal = settings.Owners?[variable] ?? 0;
        double rise = state.Estimates[ahead][goal] - state.Estimates[behind][goal];
        bool hasEffect = Differ(observed[ahead], observed[behind], goal);
        if (priceOfRisk > 0)
        {
            const int Risk = RiskTarget.RiskGoal;
            rise += priceOfRisk * (state.Estimates[ahead][Risk] - state.Estimates[behind][Risk]);
            hasEffect |= Differ(observed[ahead], observed[behind], Risk);
        }

        double distance = stencil.Distance(variable, threadPoints);
        double slope = distance == 0 ? 0 : rise / distance;

        ref var history = ref state.Variables[variable];
        history.SlopeSum += slope;
        history.HasEffect |= hasEffect;
        return slope;
    }

    private bool Differ(double[] outputs, double[] otherOutputs, int goal)
    {
        int output = settings.Goals[goal].Output;
        return outputs[output] != otherOutputs[output];
    }

    // Step 2g, and the sums for 2h. By default θ gives a plain mean at first, and then one over a hundredth of the
    // search.
    private void UpdateAverages()
    {
        double theta = Options.Averaging?.At(Step) ?? Math.Max(1 / Step, (double)MaxPathPoints / settings.Steps);
        double weight = PerRound(theta);
        double[] average = state.AveragePoint;
        bool isInWindow = state.Round >= windowStart;
        for (int k = 0; k < average.Length; k++)
        {
            average[k] += weight * (state.Point[k] - average[k]);
            if (isInWindow)
                state.WindowSum[k] += average[k];
        }

        double weightOfScore = state.Round == 0 ? 1 : weight;
        for (int goal = 0; goal < settings.Goals.Length; goal++)
        {
            double score = ScoreAtPoint(goal);
            state.EpochScoreSums[goal] += score;
            state.AverageScores[goal] += weightOfScore * (score - state.AverageScores[goal]);
        }
    }

    // Only forward differences have a thread at the point itself. Other threads lie evenly around it.
    private double ScoreAtPoint(int goal)
    {
        int threads = settings.Differences == Differences.Forward ? 1 : threadPoints.Length;
        double sum = 0;
        for (int thread = 0; thread < threads; thread++)
            sum += state.Estimates[thread][goal];
        return sum / threads;
    }

    [MemberNotNull(nameof(stencil))]
    private void BeginEpoch()
    {
        long epoch = state.Round / settings.RoundsPerEpoch;
        double progress = (double)epoch / settings.Epochs;
        gains.BeginEpoch(progress);
        priceOfRisk = state.Target?.Price ?? 0;
        stencil = new DifferenceStencil(settings, state, epoch, Perturbation(epoch, progress));
    }

    // δ.
    private double Perturbation(long epoch, double progress)
    {
        long firstStep = (epoch * settings.RoundsPerEpoch * settings.StepsPerRound) + 1;
        double? stated = Options.Perturbation?.At(firstStep);
        if (stated > 0)
            return Math.Min(stated.Value, MaxPerturbation);

        double final = settings.Differences == Differences.Forward ? ForwardPerturbation : TwoSidedPerturbation;
        return final * Math.Max(1, 2 - (2 * progress));
    }

    private void EndEpoch()
    {
        long epoch = (state.Round - 1) / settings.RoundsPerEpoch;
        int variables = state.Point.Length;
        for (int k = 0; k < variables; k++)
            Learn(k, epoch);
        if (Options.StepSize is null)
        {
            for (int k = 0; k < variables; k++)
                plateauWalk.Walk(k, epoch);
        }

        for (int k = 0; k < variables; k++)
            state.Variables[k].BeginEpoch(state.Point[k]);

        SteerPriceOfRisk();
        ExtendPath(epoch);
    }

    private void Learn(int variable, long epoch)
    {
        ref var history = ref state.Variables[variable];
        history.EpochsWithoutEffect = history.HasEffect ? 0 : history.EpochsWithoutEffect + 1;
        if (history.HasEffect)
        {
            // In this order, because the walk tells a first effect by the gain's having learnt nothing yet.
            plateauWalk.Remember(variable);
            gains.Learn(variable, epoch);
        }

        if (state.Round > windowStart)
        {
            double moved = state.Point[variable] - history.EpochStart;
            history.Drift += moved;
            history.DriftSquares += moved * moved;
        }
    }

    private void SteerPriceOfRisk()
    {
        if (state.Target is { } target)
        {
            double meanRisk = -state.EpochScoreSums[RiskTarget.RiskGoal] / settings.RoundsPerEpoch;
            state.Target = target.After(meanRisk);
        }

        Array.Clear(state.EpochScoreSums);
    }

    // A point for each hundredth of the search.
    private void ExtendPath(long epoch)
    {
        long pointsBefore = epoch * MaxPathPoints / settings.Epochs;
        long pointsAfter = (epoch + 1) * MaxPathPoints / settings.Epochs;
        if (pointsAfter == pointsBefore)
            return;

        long step = state.Round * settings.StepsPerRound;
        state.Path.Add(new MovingAverages(step, [.. state.AveragePoint], [.. state.AverageScores]));
    }
}
