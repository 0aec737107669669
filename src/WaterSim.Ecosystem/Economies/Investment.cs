using WaterSim.Core.Input;

namespace WaterSim.Ecosystem.Economies;

/// <summary>How a producer may expand, and when it does.</summary>
/// <param name="Step">Capacity is built in multiples of this.</param>
/// <param name="Limit">The most capacity that it may have.</param>
/// <param name="Threshold">The yearly return above which it builds.</param>
/// <param name="LeadTime">Years from paying to producing.</param>
/// <param name="MaxLeadSteps">The longest lead time of any alternative.</param>
/// <param name="Averaging">Years over which the return is averaged before it is believed.</param>
internal sealed record Investment(
    Amount UnitCost,
    Amount Step,
    Amount Limit,
    Amount Threshold,
    Amount LeadTime,
    int MaxLeadSteps,
    Amount Averaging,
    Location Where
)
{
    /// <summary>Every size of expansion may have to be tried in every step.</summary>
    public const int MaxSizes = 1000;

    private const double Rounding = 1e-9;

    public static int LeadSteps(double years, int stepsPerYear) =>
        Math.Max(1, (int)Math.Round(years * stepsPerYear, MidpointRounding.AwayFromZero));

    /// <summary>How many times <paramref name="step"/> fits in <paramref name="room"/>.</summary>
    /// <exception cref="InputException">Too many.</exception>
    public int Sizes(double room, double step)
    {
        double sizes = (room / step) + Rounding;
        return sizes < MaxSizes + 1 ? (int)Math.Max(0, sizes) : throw TooManySizes(sizes);
    }

    private InputException TooManySizes(double sizes) =>
        new(
            Where,
            $"There is room for {sizes:N0} steps of expansion, and the limit is {MaxSizes:N0}.",
            "Raise \"step\", or lower \"limit\"."
        );
}
