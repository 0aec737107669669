using WaterSim.Core.Expressions;

namespace WaterSim.Network.Compiler;

/// <summary>
/// A number that a step will compute. The model is written once as arithmetic on terms, which is then compiled:
/// constants are folded here, and whatever no output needs is never run.
/// </summary>
internal class Term
{
    private protected Term(Opcode opcode, bool isFixed, Term[] operands)
    {
        Opcode = opcode;
        IsFixed = isFixed;
        Operands = operands;
    }

    public static Term Zero { get; } = 0;

    public static Term Unlimited { get; } = double.PositiveInfinity;

    public Opcode Opcode { get; }

    public Term[] Operands { get; }

    /// <summary>What an <see cref="Opcode.Call"/> applies.</summary>
    public Operation? Function { get; private init; }

    /// <summary>NaN unless the term is a constant, so a comparison with it holds only for a constant.</summary>
    public double Value { get; private init; } = double.NaN;

    /// <summary>True if it depends on nothing but the parameters.</summary>
    public bool IsFixed { get; }

    public bool IsConstant => Opcode == Opcode.Constant;

    public bool IsZero => Value == 0;

    public bool IsOne => Value == 1;

    /// <summary>Infinity is always a constant, so what is unlimited is known before the run.</summary>
    public bool IsInfinite => double.IsInfinity(Value);

    // Adding 0 turns -0 into 0.
    public static implicit operator Term(double value) =>
        new(Opcode.Constant, isFixed: true, []) { Value = value + 0.0 };

    public static Term operator +(Term a, Term b)
    {
        if (a.IsZero)
            return b;
        if (b.IsZero)
            return a;

        // What is unlimited stays a constant.
        if (a.IsInfinite && !b.IsConstant)
            return a;
        if (b.IsInfinite && !a.IsConstant)
            return b;

        return Of(Opcode.Add, a, b);
    }

    public static Term operator -(Term a, Term b)
    {
        if (b.IsZero)
            return a;

        // What is unlimited stays a constant.
        if (a.IsInfinite && !b.IsConstant)
            return a;
        if (b.IsInfinite)
            return a + -b.Value;

        return Of(Opcode.Subtract, a, b);
    }

    public static Term operator -(Term a)
    {
        bool isNegation = a.Opcode == Opcode.Subtract && a.Operands[0].IsZero;
        return isNegation ? a.Operands[1] : Zero - a;
    }

    public static Term operator *(Term a, Term b)
    {
        if (a.IsOne)
            return b;
        if (b.IsOne)
            return a;

        // Two constants are multiplied out, since 0 times infinity is not 0.
        if ((a.IsZero && !b.IsConstant) || (b.IsZero && !a.IsConstant))
            return Zero;

        return Of(Opcode.Multiply, a, b);
    }

    public static Term operator /(Term a, Term b) => b.IsOne ? a : Of(Opcode.Divide, a, b);

    public static Term Min(Term a, Term b)
    {
        if (a == b || double.IsNegativeInfinity(a.Value) || double.IsPositiveInfinity(b.Value))
            return a;
        if (double.IsPositiveInfinity(a.Value) || double.IsNegativeInfinity(b.Value))
            return b;
        return Of(Opcode.Min, a, b);
    }

    public static Term Max(Term a, Term b)
    {
        if (a == b || double.IsPositiveInfinity(a.Value) || double.IsNegativeInfinity(b.Value))
            return a;
        if (double.IsNegativeInfinity(a.Value) || double.IsPositiveInfinity(b.Value))
            return b;
        return Of(Opcode.Max, a, b);
    }

    public static Term Abs(Term a) => Max(a, -a);

    public static Term Clamp(Term value, Term low, Term high) => Min(Max(value, low), high);

    public static Term IfLess(Term a, Term b, Term then, Term otherwise)
    {
        if (a.IsConstant && b.IsConstant)
            return a.Value < b.Value ? then : otherwise;
        return Of(Opcode.IfLess, a, b, then, otherwise);
    }

    public static Term IfEqual(Term a, Term b, Term then, Term otherwise)
    {
        if (a.IsConstant && b.IsConstant)
            return a.Value == b.Value ? then : otherwise;
        return Of(Opcode.IfEqual, a, b, then, otherwise);
    }

    /// <summary>
    /// The part of <paramref name="amount"/> above <paramref name="start"/>, up to <paramref name="size"/>.
    /// </summary>
    /// <param name="end">
    /// Start plus size, as the caller rounded it. From there on the result is exactly the size.
    /// </param>
    public static Term PartBetween(Term amount, Term start, Term end, Term size)
    {
        if (size.IsInfinite)
            return Max(amount - start, 0);
        if (size.IsZero)
            return Zero;
        return Of(Opcode.PartBetween, amount, start, end, size);
    }

    /// <summary>A value, or NaN if either of two others is.</summary>
    public static Term UnlessNaN(Term value, Term a, Term b) => Of(Opcode.UnlessNaN, value, a, b);

    /// <summary>An operation of the formula language, of one or two arguments.</summary>
    public static Term Call(Operation function, params Term[] arguments)
    {
        if (AreConstant(arguments))
            return function.Apply(arguments[0].Value, arguments[^1].Value);
        return new Term(Opcode.Call, AreFixed(arguments), arguments) { Function = function };
    }

    /// <summary>A quotient, or <paramref name="ifNone"/> where the divisor is not positive.</summary>
    public static Term Ratio(Term a, Term b, Term ifNone) => IfLess(0, b, a / b, ifNone);

    public static Term Sum(IEnumerable<Term> terms) => terms.Aggregate(Zero, (sum, term) => sum + term);

    /// <summary>Straight lines between points whose x rises, level beyond the first and the last.</summary>
    public static Term Interpolate(Term x, IReadOnlyList<Term> xs, IReadOnlyList<Term> ys)
    {
        var y = ys[0];
        for (int i = 1; i < xs.Count; i++)
        {
            var width = xs[i] - xs[i - 1];
            var slope = Ratio(ys[i] - ys[i - 1], width, ifNone: 0);
            y += PartBetween(x, xs[i - 1], xs[i], width) * slope;
        }

        return y;
    }

    /// <summary>The variables that some terms read directly, once each.</summary>
    public static IEnumerable<Variable> VariablesIn(params IEnumerable<Term> terms) =>
        Reachable(terms, term => term.Operands).OfType<Variable>();

    /// <summary>
    /// Every term that can be reached from the roots, once each. A long river is a deep term, so this does not recurse.
    /// </summary>
    public static List<Term> Reachable(IEnumerable<Term> roots, Func<Term, Term[]> next)
    {
        HashSet<Term> seen = [];
        List<Term> found = [.. roots.Where(seen.Add)];
        for (int i = 0; i < found.Count; i++)
        {
            foreach (var term in next(found[i]))
            {
                if (seen.Add(term))
                    found.Add(term);
            }
        }

        return found;
    }

    private static bool AreConstant(Term[] terms) => Array.TrueForAll(terms, term => term.IsConstant);

    private static bool AreFixed(Term[] terms) => Array.TrueForAll(terms, term => term.IsFixed);

    private static Term Of(Opcode opcode, params Term[] operands)
    {
        if (AreConstant(operands))
            return Evaluate(opcode, Array.ConvertAll(operands, operand => operand.Value));
        return new Term(opcode, AreFixed(operands), operands);
    }

    private static double Evaluate(Opcode opcode, double[] x) =>
        opcode switch
        {
            Opcode.Add => x[0] + x[1],
            Opcode.Subtract => x[0] - x[1],
            Opcode.Multiply => x[0] * x[1],
            Opcode.Divide => x[0] / x[1],
            Opcode.Min => x[0] < x[1] ? x[0] : x[1],
            Opcode.Max => x[0] > x[1] ? x[0] : x[1],
            Opcode.PartBetween => x[0] >= x[2] ? x[3] : Math.Min(Math.Max(x[0] - x[1], 0), x[3]),
            Opcode.UnlessNaN => double.IsNaN(x[1]) || double.IsNaN(x[2]) ? double.NaN : x[0],
            _ => throw new ArgumentOutOfRangeException(nameof(opcode)),
        };
}
