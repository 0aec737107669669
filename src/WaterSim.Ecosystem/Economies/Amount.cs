using System.Runtime.CompilerServices;
using WaterSim.Core.Expressions;
using WaterSim.Core.Input;

namespace WaterSim.Ecosystem.Economies;

/// <summary>
/// One of an economy's numbers: a constant, a formula of a path's <see cref="ConditionSlots"/>, or one of those for
/// each month.
/// </summary>
internal sealed class Amount
{
    private readonly double constant;
    private readonly Formula[]? formulas;
    private readonly Bounds bounds = Bounds.Any;
    private readonly string name = "";
    private readonly Location? where;

    public Amount(double value) => constant = value;

    /// <param name="formulas">One, or twelve.</param>
    public Amount(Formula[] formulas, Bounds bounds, string name, Location where)
    {
        this.formulas = formulas;
        this.bounds = bounds;
        this.name = name;
        this.where = where;
    }

    public static Amount Zero { get; } = new(0);

    public static Amount One { get; } = new(1);

    public bool IsZero => formulas is null && constant == 0;

    /// <exception cref="InputException">The value is out of bounds.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(ReadOnlySpan<double> slots) => formulas is null ? constant : Evaluate(formulas, slots);

    private double Evaluate(Formula[] byMonth, ReadOnlySpan<double> slots)
    {
        int month = byMonth.Length == 1 ? 0 : (int)slots[ConditionSlots.Month] - 1;
        double value = byMonth[month].Evaluate(slots);
        return bounds.Contain(value) ? value : throw OutOfBounds(value, slots[ConditionSlots.Year]);
    }

    private InputException OutOfBounds(double value, double year) =>
        new(
            where,
            $"In year {year}, \"{name}\" is {value:G6}, but must be {bounds.Words}.",
            "Keep the formula in range with min and max, and look for a division by zero."
        );
}
