using WaterSim.Core.Numerics;

namespace WaterSim.Ecosystem.Markets;

/// <summary>
/// A market's inverse demand in one step: a falling line, or a curve of constant elasticity under a ceiling.
/// </summary>
/// <param name="Ceiling">The price when nothing is sold.</param>
/// <param name="Slope">Of the line.</param>
/// <param name="Elasticity">0 for a line.</param>
/// <param name="Kink">The quantity at which the curve leaves its ceiling.</param>
/// <param name="Renewables">What is sold before any producer's output.</param>
internal readonly record struct InverseDemand(
    double Ceiling,
    double Slope,
    double Elasticity,
    double Kink,
    double Renewables
)
{
    public bool IsLinear => Elasticity == 0;

    public bool IsFlat => (IsLinear && Slope == 0) || Ceiling == 0;

    public static InverseDemand Linear(double intercept, double slope, double renewables = 0) =>
        new(intercept, slope, Elasticity: 0, Kink: 0, renewables);

    /// <summary>The curve through a price and a quantity.</summary>
    public static InverseDemand Isoelastic(
        double price,
        double quantity,
        double elasticity,
        double ceiling,
        double renewables = 0
    )
    {
        double kink = quantity * PortableMath.Pow(price / ceiling, elasticity);
        return new InverseDemand(ceiling, Slope: 0, elasticity, kink, renewables);
    }

    public double PriceOf(double quantity)
    {
        if (IsLinear)
            return Math.Max(0, Ceiling - (Slope * quantity));
        if (quantity <= Kink)
            return Ceiling;
        return Ceiling * PortableMath.Pow(Kink / quantity, 1 / Elasticity);
    }

    /// <summary>The most that is bought at a price no higher than the ceiling.</summary>
    public double QuantityAt(double price) =>
        IsLinear ? (Ceiling - price) / Slope : Kink * PortableMath.Pow(Ceiling / price, Elasticity);

    /// <summary>
    /// What consumers would pay for a quantity beyond what they do pay: the area between the curve and its price.
    /// </summary>
    public double Surplus(double quantity)
    {
        double price = PriceOf(quantity);
        if (IsLinear)
            return IsFlat ? 0 : (Ceiling - price) * QuantityAt(price) / 2;

        // The general formula divides by 1 - elasticity, and tends to this one.
        bool isUnitElastic = Math.Abs(Elasticity - 1) < 1e-7;
        if (isUnitElastic)
            return Ceiling * Kink * PortableMath.Log(Ceiling / price);
        return ((Ceiling * Kink) - (price * Math.Max(Kink, quantity))) / (1 - Elasticity);
    }
}
