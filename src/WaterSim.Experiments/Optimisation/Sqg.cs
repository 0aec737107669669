using WaterSim.Core.Numerics;

namespace WaterSim.Experiments.Optimisation;

/// <summary>
/// Steps 2d to 2h of Gaivoronski, "Stochastic optimization of simulation models: management of water resources under
/// uncertainty". It says where each thread should be, takes what they observed, and moves a state on by one round.
/// </summary>
/// <remarks>
/// Without a stated step size, each variable's gain is set so that an epoch moves it by a known share of its range,
/// whatever the objective's units. Gains change only between epochs: a gain that followed single steps would weigh a
/// cost paid now differently from its reward paid later.
/// </remarks>
internal sealed class Sqg
{
    private const double LongestMove = 0.1;
    private const int Waypoints = 100;

    private readonly SqgSettings settings;
    private readonly SqgState state;
    private readonly double[][] points;
    private readonly double[] gains;
    private readonly long windowStart;
    private DifferenceStencil stencil;
    private double price;

    public Sqg(SqgSettings settings, SqgState state)
    {
        (this.settings, this.state) = (settings, state);
        points = [.. state.Smoothed.Select(_ => new double[state.Point.Length])];
        Parameters = [.. points.Select(_ => settings.Region.Fixed.ToArray())];
        gains = new double[state.Point.Length];
        windowStart = settings.Rounds - settings.WindowRounds;
        stencil = BeginEpoch();
        Place();
    }

    /// <summary>Each thread's parameters for the coming round. They are overwritten by <see cref="Accept"/>.</summary>
    public double[][] Parameters { get; }

    private SqgOptions Options => settings.Options;

    private long Epoch => state.Round / settings.RoundsPerEpoch;

    private double Step => (state.Round * settings.StepsPerRound) + 1;

    /// <param name="observed">By thread, the model's outputs over the round.</param>
    public void Accept(double[][] observed)
    {
        Smooth(observed);
        Move(observed);
        Average();
        if (++state.Round % settings.RoundsPerEpoch == 0 || state.Round == settings.Rounds)
        {
            EndEpoch();
            stencil = BeginEpoch();
        }

        Place();
    }

    // A weight for one step, made into one for a round.
    private double PerRound(double weight) => weight > 0 ? Math.Min(1, weight * settings.StepsPerRound) : 0;

    private void Place()
    {
        stencil.Place(state.Point, points);
        for (int thread = 0; thread < points.Length; thread++)
            settings.Region.Write(points[thread], Parameters[thread]);
    }

    // Step 2d. By default the estimates remember about a year, which evens out the seasons.
    private void Smooth(double[][] observed)
    {
        bool afresh =
            state.Round == 0
            || (settings.Differences == Differences.Simultaneous && state.Round % settings.RoundsPerEpoch == 0);
        double weight = afresh
            ? 1
            : PerRound(Options.Smoothing?.At(Step) ?? (settings.Replications > 0 ? 1 : 1 / settings.StepsPerYear));
        var goals = settings.Goals;
        for (int thread = 0; thread < observed.Length; thread++)
        {
            double[] estimates = state.Smoothed[thread];
            for (int g = 0; g < goals.Length; g++)
                estimates[g] =
                    ((1 - weight) * estimates[g]) + (weight * goals[g].Sign * observed[thread][goals[g].Output]);
        }
    }

    // Steps 2e and 2f.
    private void Move(double[][] observed)
    {
        double? stated = Options.StepSize?.At(Step) * settings.StepsPerRound;
        double[] point = state.Point;
        int risk = settings.Goals[^1].Output;
        for (int k = 0; k < point.Length; k++)
        {
            ref var axis = ref state.Axes[k];
            var (ahead, behind) = stencil.Pair(k);
            int goal = settings.Owners?[k] ?? 0,
                output = settings.Goals[goal].Output;
            double rise = state.Smoothed[ahead][goal] - state.Smoothed[behind][goal],
                span = stencil.Span(k, points);
            if (price > 0)
                rise += price * (state.Smoothed[ahead][1] - state.Smoothed[behind][1]);

            double slope = span == 0 ? 0 : rise / span;
            axis.Slopes += slope;
            axis.Felt |=
                observed[ahead][output] != observed[behind][output]
                || (price > 0 && observed[ahead][risk] != observed[behind][risk]);
            point[k] = stated is { } size
                ? point[k] + (size > 0 ? Math.Clamp(size * slope, -1e6, 1e6) : 0)
                : Math.Clamp(point[k] + (gains[k] * slope), axis.Origin - LongestMove, axis.Origin + LongestMove);
        }

        settings.Region.Set.Project(point);
    }

    // Step 2g, and the sums for 2h.
    private void Average()
    {
        double weight = PerRound(Options.Averaging?.At(Step) ?? Math.Max(1 / Step, (double)Waypoints / settings.Steps));
        var (point, average) = (state.Point, state.Average);
        for (int k = 0; k < point.Length; k++)
            average[k] += weight * (point[k] - average[k]);

        // Only forward differences have a thread at the point itself.
        int threads = settings.Differences == Differences.Forward ? 1 : points.Length;
        for (int g = 0; g < settings.Goals.Length; g++)
        {
            double value = 0;
            for (int thread = 0; thread < threads; thread++)
                value += state.Smoothed[thread][g];
            value /= threads;
            state.EpochSum[g] += value;
            average[point.Length + g] += (state.Round == 0 ? 1 : weight) * (value - average[point.Length + g]);
        }

        for (int i = 0; state.Round >= windowStart && i < average.Length; i++)
            state.WindowSum[i] += average[i];
    }

    private DifferenceStencil BeginEpoch()
    {
        double progress = (double)Epoch / settings.Epochs;
        double move =
            Math.Clamp(1 / Math.Sqrt(settings.Epochs), 0.03, LongestMove)
            * PortableMath.Pow(1 + (20 * progress), -0.75);
        int[] groups = settings.Region.Groups;
        for (int k = 0; k < gains.Length; k++)
        {
            // Tied variables share a gain, or the projection would come to rest at the wrong point of a constraint.
            double square =
                groups[k] < 0
                    ? state.Axes[k].Square
                    : state.Axes.Where((_, i) => groups[i] == groups[k]).Average(axis => axis.Square);
            gains[k] = square > 0 ? move / Math.Sqrt(square) / settings.RoundsPerEpoch : 0;
        }

        price = state.Target?.Price ?? 0;
        double usual = (settings.Differences == Differences.Forward ? 0.01 : 0.02) * Math.Max(1, 2 - (2 * progress));
        double size = Options.Perturbation?.At((Epoch * settings.RoundsPerEpoch * settings.StepsPerRound) + 1) ?? usual;
        return new DifferenceStencil(settings, state, Epoch, size > 0 ? Math.Min(size, 0.5) : usual);
    }

    private void EndEpoch()
    {
        long ended = (state.Round - 1) / settings.RoundsPerEpoch;
        for (int k = 0; k < gains.Length; k++)
            Learn(k, ended);
        for (int k = 0; k < gains.Length && Options.StepSize is null; k++)
            CrossPlateau(k, ended);
        for (int k = 0; k < gains.Length; k++)
            (state.Axes[k].Origin, state.Axes[k].Slopes, state.Axes[k].Felt) = (state.Point[k], 0, false);

        state.Target = state.Target?.After(-state.EpochSum[1] / settings.RoundsPerEpoch);
        Array.Clear(state.EpochSum);
        if ((ended + 1) * Waypoints / settings.Epochs > ended * Waypoints / settings.Epochs)
            state.History.Add(
                new(state.Round * settings.StepsPerRound, state.Average[..gains.Length], state.Average[gains.Length..])
            );
    }

    private void Learn(int variable, long epoch)
    {
        ref var axis = ref state.Axes[variable];
        double moved = state.Point[variable] - axis.Origin,
            slope = axis.Slopes / settings.RoundsPerEpoch,
            square = slope * slope;

        // A slope that only presses on a constraint must not slow the way along it.
        if (settings.Region.Groups[variable] >= 0 && gains[variable] > 0)
        {
            double along = moved / gains[variable] / settings.RoundsPerEpoch;
            square = (along * along) + (0.01 * square);
        }

        if (axis.Felt)
        {
            axis.Home += (state.Point[variable] - axis.Home) * (axis.Square == 0 ? 1 : 0.05);
            axis.Square += (square - axis.Square) / (axis.Square == 0 ? 1 : 2 + (epoch / 5.0));
            axis.Heading = slope < 0 ? -1 : 1;
        }

        axis.Quiet = axis.Felt ? 0 : axis.Quiet + 1;
        if (state.Round > windowStart)
            (axis.Drift, axis.DriftSquares) = (axis.Drift + moved, axis.DriftSquares + (moved * moved));
    }

    // Where a variable has no effect, as a stop level below the start level has none, no slope will ever move it.
    // Walking costs nothing there. Early in the search it walks to and fro until it has an effect again; later it only
    // goes back to where it had one.
    private void CrossPlateau(int variable, long epoch)
    {
        const int EarlyPatience = 3,
            LatePatience = 10;
        const double Stride = 0.04,
            LastStart = 0.35,
            LastStride = 0.45;
        ref var axis = ref state.Axes[variable];
        bool explores = epoch - axis.Quiet <= LastStart * settings.Epochs && epoch < LastStride * settings.Epochs;
        if (axis.Quiet < (explores ? EarlyPatience : LatePatience))
            return;

        // If no variable has an effect, the objective is a rare event that the search has made rarer, and going back
        // would undo that.
        if (!explores && (axis.Square == 0 || !Array.Exists(state.Axes, other => other.Felt)))
            return;

        double before = state.Point[variable];
        state.Point[variable] += explores ? axis.Heading * Stride : Math.Clamp(axis.Home - before, -Stride, Stride);
        settings.Region.Set.Project(state.Point);
        if (Math.Abs(state.Point[variable] - before) < Stride / 4)
            axis.Heading = -axis.Heading;
    }
}
