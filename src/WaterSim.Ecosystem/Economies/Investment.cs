using WaterSim.Core.Input;

namespace WaterSim.Ecosystem.Economies;

/// <param name="LeadTime">
/// In years, as is <paramref name="Averaging"/>, the time over which the return is averaged before it is believed.
/// </param>
/// <param name="LongestLead">In steps, in any alternative.</param>
internal sealed record Investment(
    Amount UnitCost,
    Amount Step,
    Amount Limit,
    Amount Threshold,
    Amount LeadTime,
    int LongestLead,
    Amount Averaging,
    Location Where
)
{
    /// <summary>Every size of expansion may have to be tried in every step.</summary>
    public const int MaxSizes = 1000;

    public static int LeadSteps(double years, int stepsPerYear) =>
        Math.Max(1, (int)Math.Round(years * stepsPerYear, MidpointRounding.AwayFromZero));

    /// <summary>How many times <paramref name="step"/> fits in <paramref name="room"/>.</summary>
    /// <exception cref="InputException">Too many.</exception>
    public int Sizes(double room, double step) =>
        (room / step) + 1e-9 is var sizes && sizes < MaxSizes + 1
            ? (int)Math.Max(0, sizes)
            : throw new InputException(
                Where,
                $"There is room for {sizes:N0} steps of expansion, and the limit is {MaxSizes:N0}.",
                "Raise \"step\", or lower \"limit\"."
            );
}
