using WaterSim.Core.Expressions;

namespace WaterSim.Network.Compiler;

/// <summary>Turns a user's formula into a term.</summary>
internal static class FormulaTranslator
{
    // Any operation can run as a call to its definition. These are written out in the step's own instructions instead,
    // which is faster and lets constants fold. A test holds each to its definition.
    private static readonly Dictionary<Operation, Func<Term, Term, Term>> Inlined = new()
    {
        [Operation.Add] = (a, b) => a + b,
        [Operation.Subtract] = (a, b) => a - b,
        [Operation.Multiply] = (a, b) => a * b,
        [Operation.Divide] = (a, b) => Term.IfEqual(b, 0, double.NaN, a / b),
        [Operation.Negate] = (a, _) => -a,
        [Operation.Abs] = (a, _) => Term.Abs(a),
        [Operation.Min] = (a, b) => UnlessNaN(Term.Min(a, b), a, b),
        [Operation.Max] = (a, b) => UnlessNaN(Term.Max(a, b), a, b),
        [Operation.Less] = (a, b) => UnlessNaN(Term.IfLess(a, b, 1, 0), a, b),
        [Operation.LessOrEqual] = (a, b) => UnlessNaN(Term.IfLess(b, a, 0, 1), a, b),
        [Operation.Greater] = (a, b) => UnlessNaN(Term.IfLess(b, a, 1, 0), a, b),
        [Operation.GreaterOrEqual] = (a, b) => UnlessNaN(Term.IfLess(a, b, 0, 1), a, b),
        [Operation.Equal] = (a, b) => UnlessNaN(Term.IfEqual(a, b, 1, 0), a, b),
        [Operation.NotEqual] = (a, b) => UnlessNaN(Term.IfEqual(a, b, 0, 1), a, b),
        [Operation.And] = (a, b) => UnlessNaN(Term.IfEqual(a, 0, 0, IsTrue(b)), a, b),
        [Operation.Or] = (a, b) => UnlessNaN(Term.IfEqual(a, 0, IsTrue(b), 1), a, b),
    };

    public static Term ToTerm(this Expression expression, Func<string, Term> lookUp) =>
        expression switch
        {
            Constant constant => constant.Value,
            Name name => lookUp(name.Text),
            Call call => Translate(call, lookUp),
            _ => throw new ArgumentOutOfRangeException(nameof(expression)),
        };

    private static Term Translate(Call call, Func<string, Term> lookUp)
    {
        var arguments = Array.ConvertAll(call.Arguments, argument => argument.ToTerm(lookUp));
        var result = Apply(call.Operation, arguments);

        // Among terms an infinite constant means "unlimited", which no formula may come to.
        return result.IsInfinite ? double.NaN : result;
    }

    private static Term Apply(Operation operation, Term[] arguments)
    {
        if (operation == Operation.If)
            return Choose(condition: arguments[0], then: arguments[1], otherwise: arguments[2]);
        if (Inlined.TryGetValue(operation, out var inlined))
            return inlined(arguments[0], arguments[^1]);
        return Term.Call(operation, arguments);
    }

    private static Term Choose(Term condition, Term then, Term otherwise) =>
        UnlessNaN(Term.IfEqual(condition, 0, otherwise, then), condition, condition);

    private static Term IsTrue(Term value) => Term.IfEqual(value, 0, 0, 1);

    // A comparison in a step takes NaN for false, but a formula must pass it on.
    private static Term UnlessNaN(Term result, Term a, Term b)
    {
        bool areFiniteConstants = double.IsFinite(a.Value) && double.IsFinite(b.Value);
        return areFiniteConstants ? result : Term.UnlessNaN(result, a, b);
    }
}
