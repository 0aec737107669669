using WaterSim.Core.Input;

namespace WaterSim.Ecosystem.Economies;

/// <summary>The last year's earnings recur for ever, growing by <paramref name="Growth"/> a year.</summary>
internal sealed record Perpetuity(Amount Growth, Location Where)
{
    /// <summary>What all later years are worth, as a multiple of the last: Gordon's growth formula.</summary>
    /// <exception cref="InputException">They are worth more than any number.</exception>
    public double Multiple(double discountRate, double growth)
    {
        if (growth < discountRate)
            return (1 + growth) / (discountRate - growth);

        throw new InputException(
            Where,
            $"Growth of {growth:G4} a year is not below the discount rate of {discountRate:G4}, "
                + "so a perpetual value is infinite.",
            "Lower it, or remove \"perpetuity\"."
        );
    }
}
