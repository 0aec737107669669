using System.Runtime.CompilerServices;
using WaterSim.Core.Expressions;
using WaterSim.Core.Input;

namespace WaterSim.Ecosystem.Economies;

/// <summary>The values that a number may take.</summary>
/// <param name="Words">Completes "it must be ...".</param>
internal sealed record Bounds(double Least, double Most, string Words)
{
    // Products of a few such numbers are still finite.
    private const double Largest = 1e60;

    public static Bounds Any { get; } = new(-Largest, Largest, "a number of at most 60 digits");

    public static Bounds NotNegative { get; } = new(0, Largest, "0 or more");

    public static Bounds Positive { get; } = new(1 / Largest, Largest, "above 0");

    public static Bounds Share { get; } = new(0, 1, "from 0 to 1");

    public bool Hold(double value) => value >= Least && value <= Most;
}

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
    public Amount(Formula[] formulas, Bounds bounds, string name, Location where) =>
        (this.formulas, this.bounds, this.name, this.where) = (formulas, bounds, name, where);

    public static Amount Zero { get; } = new(0);

    public static Amount One { get; } = new(1);

    public bool IsZero => formulas is null && constant == 0;

    /// <exception cref="InputException">The value is out of bounds.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(ReadOnlySpan<double> slots) => formulas is null ? constant : Evaluate(slots);

    private double Evaluate(ReadOnlySpan<double> slots)
    {
        double value = formulas![formulas.Length == 1 ? 0 : (int)slots[ConditionSlots.Month] - 1].Evaluate(slots);
        return bounds.Hold(value) ? value : throw Fault(value, slots[ConditionSlots.Year]);
    }

    private InputException Fault(double value, double year) =>
        new(
            where,
            $"In year {year}, \"{name}\" is {value:G6}, but must be {bounds.Words}.",
            "Keep the formula in range with min and max, and look for a division by zero."
        );
}
