namespace WaterSim.Core.Expressions;

/// <summary>
/// An expression whose names have become positions in a span. Evaluating it allocates nothing, and any thread may.
/// </summary>
internal sealed class Formula
{
    private readonly double constant;
    private readonly int slot = -1;
    private readonly Operation operation;
    private readonly Formula[]? arguments;

    public Formula(Expression expression, Func<string, int> slotOf)
    {
        if (expression is Call call)
            (operation, arguments) = (
                call.Operation,
                [.. call.Arguments.Select(argument => new Formula(argument, slotOf))]
            );
        else if (expression is Name name)
            slot = slotOf(name.Text);
        else
            constant = ((Constant)expression).Value;
    }

    public double Evaluate(ReadOnlySpan<double> slots)
    {
        if (arguments is null)
            return slot < 0 ? constant : slots[slot];

        double first = arguments[0].Evaluate(slots);
        if (operation == Operation.If)
            return double.IsNaN(first) ? first : arguments[first != 0 ? 1 : 2].Evaluate(slots);
        return Expression.Apply(operation, first, arguments.Length > 1 ? arguments[1].Evaluate(slots) : 0);
    }
}
