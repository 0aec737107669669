using WaterSim.Core.Numerics;

namespace WaterSim.Core.Expressions;

/// <summary>A parsed formula. True is 1 and false is 0.</summary>
internal abstract record Expression
{
    /// <summary>Every name used, in the order written.</summary>
    public IEnumerable<string> Names() =>
        this switch
        {
            Name name => [name.Text],
            Call call => call.Arguments.SelectMany(argument => argument.Names()).Distinct(),
            _ => [],
        };

    /// <summary>
    /// Replaces the names that <paramref name="lookUp"/> knows, and works out whatever that makes constant.
    /// </summary>
    public Expression Fold(Func<string, Expression?> lookUp)
    {
        if (this is Name name)
            return lookUp(name.Text) ?? this;
        if (this is not Call call)
            return this;

        Expression[] arguments = [.. call.Arguments.Select(argument => argument.Fold(lookUp))];
        if (call.Operation == Operation.If && arguments[0] is Constant { Value: not double.NaN } condition)
            return arguments[condition.Value != 0 ? 1 : 2];
        var folded = new Call(call.Operation, arguments);
        return arguments.All(argument => argument is Constant)
            ? new Constant(folded.Compile(_ => 0).Evaluate([]))
            : folded;
    }

    /// <param name="slotOf">
    /// Where each name's value will stand in the span given to <see cref="Formula.Evaluate"/>.
    /// </param>
    public Formula Compile(Func<string, int> slotOf) => new(this, slotOf);

    /// <summary>
    /// What an operation means; <paramref name="b"/> is ignored by those with one argument. NaN always spreads, so that
    /// it is noticed.
    /// </summary>
    public static double Apply(Operation operation, double a, double b) =>
        operation switch
        {
            Operation.Add => a + b,
            Operation.Subtract => a - b,
            Operation.Multiply => a * b,
            Operation.Divide => b == 0 ? double.NaN : a / b,
            Operation.Min => Math.Min(a, b),
            Operation.Max => Math.Max(a, b),
            Operation.Negate => -a,
            Operation.Abs => Math.Abs(a),
            Operation.Sqrt => Math.Sqrt(a),
            Operation.Exp => PortableMath.Exp(a),
            Operation.Log => PortableMath.Log(a),
            Operation.Floor => Math.Floor(a),
            _ when double.IsNaN(a) || double.IsNaN(b) => double.NaN,
            Operation.Power => PortableMath.Pow(a, b),
            Operation.Less => a < b ? 1 : 0,
            Operation.LessOrEqual => a <= b ? 1 : 0,
            Operation.Greater => a > b ? 1 : 0,
            Operation.GreaterOrEqual => a >= b ? 1 : 0,
            Operation.Equal => a == b ? 1 : 0,
            Operation.NotEqual => a != b ? 1 : 0,
            Operation.And => a != 0 && b != 0 ? 1 : 0,
            Operation.Or => a != 0 || b != 0 ? 1 : 0,
            _ => throw new ArgumentOutOfRangeException(nameof(operation)),
        };
}

internal sealed record Constant(double Value) : Expression;

/// <summary>
/// A parameter, column, profile or output. Brackets are gone: <c>[my dam].storage</c> is "my dam.storage".
/// </summary>
internal sealed record Name(string Text) : Expression;

internal sealed record Call(Operation Operation, params Expression[] Arguments) : Expression;
