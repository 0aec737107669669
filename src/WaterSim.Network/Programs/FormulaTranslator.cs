using WaterSim.Core.Expressions;

namespace WaterSim.Network.Programs;

/// <summary>
/// Turns a user's formula into a term with the meaning of <see cref="Expression.Apply"/>: NaN spreads, so that it is
/// noticed.
/// </summary>
internal static class FormulaTranslator
{
    public static Term ToTerm(this Expression expression, Func<string, Term> lookUp)
    {
        if (expression is Name name)
            return lookUp(name.Text);
        if (expression is not Call call)
            return ((Constant)expression).Value;

        var arguments = Array.ConvertAll(call.Arguments, argument => argument.ToTerm(lookUp));
        Term a = arguments[0],
            b = arguments[Math.Min(1, arguments.Length - 1)];
        var result = call.Operation switch
        {
            Operation.Add => a + b,
            Operation.Subtract => a - b,
            Operation.Multiply => a * b,
            Operation.Divide => Term.IfEqual(b, 0, double.NaN, a / b),
            Operation.Negate => -a,
            Operation.Abs => Term.Max(a, -a),
            Operation.Sqrt => Term.Of(Opcode.Sqrt, a),
            Operation.Exp => Term.Of(Opcode.Exp, a),
            Operation.Log => Term.Of(Opcode.Log, a),
            Operation.Floor => Term.Of(Opcode.Floor, a),
            Operation.If => Spread(Term.IfEqual(a, 0, arguments[2], b), a, a),
            _ => Spread(Combine(call.Operation, a, b), a, b),
        };

        // Among terms an infinite constant means "unlimited", which no formula may come to.
        return result.IsInfinite ? double.NaN : result;
    }

    private static Term Combine(Operation operation, Term a, Term b) =>
        operation switch
        {
            Operation.Power => Term.Of(Opcode.Power, a, b),
            Operation.Min => Term.Min(a, b),
            Operation.Max => Term.Max(a, b),
            Operation.Less => Term.IfLess(a, b, 1, 0),
            Operation.LessOrEqual => Term.IfLess(b, a, 0, 1),
            Operation.Greater => Term.IfLess(b, a, 1, 0),
            Operation.GreaterOrEqual => Term.IfLess(a, b, 0, 1),
            Operation.Equal => Term.IfEqual(a, b, 1, 0),
            Operation.NotEqual => Term.IfEqual(a, b, 0, 1),
            Operation.And => Term.IfEqual(a, 0, 0, Term.IfEqual(b, 0, 0, 1)),
            Operation.Or => Term.IfEqual(a, 0, Term.IfEqual(b, 0, 0, 1), 1),
            _ => throw new ArgumentOutOfRangeException(nameof(operation)),
        };

    private static Term Spread(Term result, Term a, Term b) =>
        double.IsFinite(a.Value) && double.IsFinite(b.Value) ? result : Term.Of(Opcode.Spread, result, a, b);
}
