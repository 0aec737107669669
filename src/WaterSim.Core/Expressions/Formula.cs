namespace WaterSim.Core.Expressions;

/// <summary>
/// An expression whose names have become positions in a span. Evaluating it allocates nothing, and any thread may.
/// </summary>
internal sealed class Formula
{
    private const int NoSlot = -1;

    // One class serves for constants, names and calls, which spares a virtual call at each node.
    private readonly double constant;
    private readonly int slot = NoSlot;
    private readonly Operation? operation;
    private readonly Formula[] arguments = [];
    private readonly bool isConditional;

    public Formula(Expression expression, Func<string, int> slotOf)
    {
        switch (expression)
        {
            case Constant number:
                constant = number.Value;
                break;
            case Name name:
                slot = slotOf(name.Text);
                break;
            case Call call:
                operation = call.Operation;
                arguments = Array.ConvertAll(call.Arguments, argument => new Formula(argument, slotOf));
                isConditional = operation == Operation.If;
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(expression));
        }
    }

    public double Evaluate(ReadOnlySpan<double> slots)
    {
        if (operation is null)
            return slot < 0 ? constant : slots[slot];

        double first = arguments[0].Evaluate(slots);
        if (isConditional)
        {
            var chosen = first != 0 ? arguments[1] : arguments[2];
            return double.IsNaN(first) ? first : chosen.Evaluate(slots);
        }

        double second = arguments.Length > 1 ? arguments[1].Evaluate(slots) : 0;
        return operation.Apply(first, second);
    }
}
