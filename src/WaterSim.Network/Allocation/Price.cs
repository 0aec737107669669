using WaterSim.Network.Compiler;

namespace WaterSim.Network.Allocation;

/// <summary>
/// What a unit of flow costs the solver: first in priority, then in money, then by the rule for ties.
/// </summary>
internal readonly record struct Price(long Rank, Term Money, long Tie)
{
    // Well within the range of a decimal.
    private const double MaxDecimalSum = 1e20;

    // Less money than this is put down to rounding.
    private const double NegligibleMoney = 1e-12;

    /// <summary>Orders prices whose money is constant.</summary>
    public (long, double, long) Order => (Rank, Money.Value, Tie);

    public static Price operator +(Price a, Price b) => new(a.Rank + b.Rank, AddMoney(a.Money, b.Money), a.Tie + b.Tie);

    public static Price operator -(Price a) => new(-a.Rank, -a.Money, -a.Tie);

    /// <summary>1 in a step where it is below zero, and 0 otherwise.</summary>
    public Term IsNegative()
    {
        if (Rank != 0)
            return Rank < 0 ? 1 : 0;
        if (Tie < 0)
            return Term.IfLess(NegligibleMoney, Money, 0, 1);
        return Term.IfLess(Money, -NegligibleMoney, 1, 0);
    }

    // Constants are added as the decimals that were written, so that 0.1 + 0.2 ties with 0.3.
    private static Term AddMoney(Term a, Term b)
    {
        bool areModestConstants = Math.Abs(a.Value) + Math.Abs(b.Value) < MaxDecimalSum;
        if (areModestConstants)
            return (double)((decimal)a.Value + (decimal)b.Value);
        return a + b;
    }
}
