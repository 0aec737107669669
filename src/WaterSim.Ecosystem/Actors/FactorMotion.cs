using WaterSim.Core.Numerics;

namespace WaterSim.Ecosystem.Actors;

/// <summary>
/// One uncertain factor on one path. Its logarithm is a trend and a random departure from it, which moves by the exact
/// transition of an Ornstein-Uhlenbeck process. Half the departure's variance is taken off, so that the level's mean
/// follows the trend alone.
/// </summary>
internal struct FactorMotion
{
    // Beyond this a level is of no use, and its products would leave the range of numbers.
    private const double MaxLogarithm = 130;

    // Weaker reversion in a step counts as none, since the formula would lose its digits.
    private const double MinReversion = 1e-8;

    // One step's transition.
    private double drift;
    private double persistence;
    private double deviation;

    // Where it stands.
    private double trend;
    private double departure;
    private double variance;

    /// <param name="years">The length of a step.</param>
    public void Set(double yearlyDrift, double volatility, double reversion, double years)
    {
        drift = yearlyDrift * years;
        if (reversion * years > MinReversion)
        {
            persistence = PortableMath.Exp(-reversion * years);
            deviation = volatility * Math.Sqrt((1 - (persistence * persistence)) / (2 * reversion));
        }
        else
        {
            persistence = 1;
            deviation = volatility * Math.Sqrt(years);
        }
    }

    /// <summary>Returns the present level, and moves on to the next step's.</summary>
    /// <param name="innovation">Standard normal.</param>
    public double Advance(double innovation)
    {
        double logarithm = Math.Clamp(trend + departure - (variance / 2), -MaxLogarithm, MaxLogarithm);
        trend += drift;
        departure = (persistence * departure) + (deviation * innovation);
        variance = (persistence * persistence * variance) + (deviation * deviation);
        return logarithm == 0 ? 1 : PortableMath.Exp(logarithm);
    }
}
