using WaterSim.Core.Numerics;

namespace WaterSim.Experiments.Optimisation;

/// <summary>
/// The step sizes ρ of a search whose study states none. Each variable's gain is set so that an epoch moves it by a
/// known share of its range, whatever the objective's units.
/// </summary>
/// <remarks>
/// Gains change only between epochs: a gain that followed single steps would weigh a cost paid now differently from its
/// reward paid later.
/// </remarks>
internal sealed class AdaptiveGains(SqgSettings settings, SqgState state)
{
    /// <summary>No epoch moves a variable by more than this share of its range.</summary>
    public const double MaxMove = 0.1;

    // An epoch's usual move starts at this share at least, and falls as (1 + 20 progress)^-0.75: to a tenth by the end.
    private const double MinFirstMove = 0.03;
    private const double DecayRate = 20;
    private const double DecayPower = -0.75;

    // The mean square slope remembers two epochs at first, and one more for every so many that have passed.
    private const double EpochsPerEpochRemembered = 5;

    // How much of a slope still counts when it only presses on a constraint.
    private const double WeightOfBlockedSlope = 0.01;

    private readonly double[] gains = new double[state.Point.Length];

    /// <summary>A variable's move in one round, for each unit of slope.</summary>
    public double this[int variable] => gains[variable];

    /// <param name="progress">The share of the search that is over.</param>
    public void BeginEpoch(double progress)
    {
        double firstMove = Math.Clamp(1 / Math.Sqrt(settings.Epochs), MinFirstMove, MaxMove);
        double move = firstMove * PortableMath.Pow(1 + (DecayRate * progress), DecayPower);
        for (int k = 0; k < gains.Length; k++)
        {
            double meanSquare = MeanSquareSlopeFor(k);
            gains[k] = meanSquare > 0 ? move / Math.Sqrt(meanSquare) / settings.RoundsPerEpoch : 0;
        }
    }

    /// <summary>Learns the size of a variable's slopes from an epoch in which it had an effect.</summary>
    public void Learn(int variable, long epoch)
    {
        ref var history = ref state.Variables[variable];
        double slope = history.SlopeSum / settings.RoundsPerEpoch;
        double square = slope * slope;

        // A slope that only presses on a constraint must not slow the way along it.
        if (settings.Region.IsConstrained(variable) && gains[variable] > 0)
        {
            double moved = state.Point[variable] - history.EpochStart;
            double slopeFollowed = moved / gains[variable] / settings.RoundsPerEpoch;
            square = (slopeFollowed * slopeFollowed) + (WeightOfBlockedSlope * square);
        }

        double epochsRemembered = history.MeanSquareSlope == 0 ? 1 : 2 + (epoch / EpochsPerEpochRemembered);
        history.MeanSquareSlope += (square - history.MeanSquareSlope) / epochsRemembered;
    }

    // Tied variables share a gain, or the projection would come to rest at the wrong point of a constraint.
    private double MeanSquareSlopeFor(int variable) =>
        settings.Region.IsConstrained(variable)
            ? settings.Region.TiedTo(variable).Average(k => state.Variables[k].MeanSquareSlope)
            : state.Variables[variable].MeanSquareSlope;
}
