using WaterSim.Core.Numerics;

namespace WaterSim.Network.Programs;

/// <summary>
/// A number that a step will compute. The model is written once as arithmetic on terms, which is then compiled:
/// constants are folded here, and whatever no output needs is never run.
/// </summary>
internal class Term
{
    private protected Term(Opcode opcode, bool isFixed, Term[] operands, double value = double.NaN) =>
        (Opcode, IsFixed, Operands, Value) = (opcode, isFixed, operands, value);

    public static Term Zero { get; } = 0;

    public static Term Unlimited { get; } = double.PositiveInfinity;

    public Opcode Opcode { get; }

    public Term[] Operands { get; }

    /// <summary>NaN unless the term is a constant.</summary>
    public double Value { get; }

    /// <summary>True if it depends on nothing but the parameters.</summary>
    public bool IsFixed { get; }

    public bool IsConstant => Opcode == Opcode.Constant;

    public bool IsZero => Value == 0;

    /// <summary>Infinity is always a constant, so what is unlimited is known before the run.</summary>
    public bool IsInfinite => double.IsInfinity(Value);

    public static implicit operator Term(double value) => new(Opcode.Constant, true, [], value + 0.0);

    public static Term operator +(Term a, Term b) =>
        a.IsZero ? b
        : b.IsZero || (a.IsInfinite && !b.IsConstant) ? a
        : b.IsInfinite && !a.IsConstant ? b
        : Of(Opcode.Add, a, b);

    public static Term operator -(Term a, Term b) =>
        b.IsZero || (a.IsInfinite && !b.IsConstant) ? a
        : b.IsInfinite ? a + -b.Value
        : Of(Opcode.Subtract, a, b);

    public static Term operator -(Term a) =>
        a is { Opcode: Opcode.Subtract, Operands: [{ IsZero: true }, var negated] } ? negated : Zero - a;

    public static Term operator *(Term a, Term b) =>
        a.Value == 1 ? b
        : b.Value == 1 ? a
        : (a.IsZero && !b.IsConstant) || (b.IsZero && !a.IsConstant) ? Zero
        : Of(Opcode.Multiply, a, b);

    public static Term operator /(Term a, Term b) => b.Value == 1 ? a : Of(Opcode.Divide, a, b);

    public static Term Min(Term a, Term b) =>
        a == b || b.Value == double.PositiveInfinity || a.Value == double.NegativeInfinity ? a
        : a.IsInfinite || b.IsInfinite ? b
        : Of(Opcode.Min, a, b);

    public static Term Max(Term a, Term b) =>
        a == b || b.Value == double.NegativeInfinity || a.Value == double.PositiveInfinity ? a
        : a.IsInfinite || b.IsInfinite ? b
        : Of(Opcode.Max, a, b);

    public static Term Clamp(Term value, Term low, Term high) => Min(Max(value, low), high);

    public static Term IfLess(Term a, Term b, Term then, Term otherwise) =>
        a.IsConstant && b.IsConstant
            ? (a.Value < b.Value ? then : otherwise)
            : Of(Opcode.IfLess, a, b, then, otherwise);

    public static Term IfEqual(Term a, Term b, Term then, Term otherwise) =>
        a.IsConstant && b.IsConstant
            ? (a.Value == b.Value ? then : otherwise)
            : Of(Opcode.IfEqual, a, b, then, otherwise);

    /// <summary>
    /// The part of <paramref name="amount"/> above <paramref name="start"/>, up to <paramref name="size"/>.
    /// </summary>
    /// <param name="end">
    /// Start plus size, as the caller rounded it. From there on the result is exactly the size.
    /// </param>
    public static Term Fill(Term amount, Term start, Term end, Term size) =>
        size.IsInfinite ? Max(amount - start, 0)
        : size.IsZero ? Zero
        : Of(Opcode.Fill, amount, start, end, size);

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
            y += Fill(x, xs[i - 1], xs[i], width) * Ratio(ys[i] - ys[i - 1], width, 0);
        }

        return y;
    }

    public static Term Of(Opcode opcode, params Term[] operands) =>
        Array.TrueForAll(operands, operand => operand.IsConstant)
            ? Evaluate(opcode, Array.ConvertAll(operands, operand => operand.Value))
            : new Term(opcode, Array.TrueForAll(operands, operand => operand.IsFixed), operands);

    /// <summary>The variables that this term reads directly.</summary>
    public IEnumerable<Variable> Variables() => Reach([this], term => term.Operands).OfType<Variable>();

    /// <summary>
    /// Every term that can be reached from the roots, once each. A long river is a deep term, so this does not recurse.
    /// </summary>
    public static List<Term> Reach(IEnumerable<Term> roots, Func<Term, Term[]> next)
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

    private static double Evaluate(Opcode opcode, double[] x) =>
        opcode switch
        {
            Opcode.Add => x[0] + x[1],
            Opcode.Subtract => x[0] - x[1],
            Opcode.Multiply => x[0] * x[1],
            Opcode.Divide => x[0] / x[1],
            Opcode.Min => x[0] < x[1] ? x[0] : x[1],
            Opcode.Max => x[0] > x[1] ? x[0] : x[1],
            Opcode.Fill => x[0] >= x[2] ? x[3] : Math.Min(Math.Max(x[0] - x[1], 0), x[3]),
            Opcode.Spread => double.IsNaN(x[1]) || double.IsNaN(x[2]) ? double.NaN : x[0],
            Opcode.Sqrt => Math.Sqrt(x[0]),
            Opcode.Floor => Math.Floor(x[0]),
            Opcode.Exp => PortableMath.Exp(x[0]),
            Opcode.Log => PortableMath.Log(x[0]),
            Opcode.Power => PortableMath.Pow(x[0], x[1]),
            _ => throw new ArgumentOutOfRangeException(nameof(opcode)),
        };
}
