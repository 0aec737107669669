using System.Runtime.CompilerServices;
using WaterSim.Core.Numerics;
using Lanes = System.Numerics.Vector<double>;
using Vector = System.Numerics.Vector;

namespace WaterSim.Core.Expressions;

/// <summary>
/// An operator or function of the formula language: how it is written and what it means. The parser, the evaluator and
/// the step compiler all work from these definitions, so a new function is one more line among them.
/// </summary>
/// <remarks>
/// An operation gives NaN if an argument is NaN, so that an undefined value is noticed. It must give the same bits on
/// every processor, so one that <see cref="Math"/> does not round correctly comes from <see cref="PortableMath"/>.
/// </remarks>
internal sealed class Operation
{
    // Each definition below adds itself, so this must be set before them.
    private static readonly List<Operation> Defined = [];

    private readonly Func<double, double, double> meaning;

    private Operation(string[] spellings, Precedence precedence, int arity, Func<double, double, double> meaning)
    {
        Spellings = spellings;
        Precedence = precedence;
        Arity = arity;
        this.meaning = meaning;
        Defined.Add(this);
    }

    public static IReadOnlyList<Operation> All => Defined;

    public static Operation Or { get; } = Infix(["or"], Precedence.Or, (a, b) => Indicator(a != 0 || b != 0, a, b));

    public static Operation And { get; } = Infix(["and"], Precedence.And, (a, b) => Indicator(a != 0 && b != 0, a, b));

    public static Operation Less { get; } = Comparison(["<"], (a, b) => Indicator(a < b, a, b));

    public static Operation LessOrEqual { get; } = Comparison(["<="], (a, b) => Indicator(a <= b, a, b));

    public static Operation Greater { get; } = Comparison([">"], (a, b) => Indicator(a > b, a, b));

    public static Operation GreaterOrEqual { get; } = Comparison([">="], (a, b) => Indicator(a >= b, a, b));

    public static Operation Equal { get; } = Comparison(["==", "="], (a, b) => Indicator(a == b, a, b));

    public static Operation NotEqual { get; } = Comparison(["!="], (a, b) => Indicator(a != b, a, b));

    public static Operation Add { get; } = Infix(["+"], Precedence.Sum, (a, b) => a + b);

    public static Operation Subtract { get; } = Infix(["-"], Precedence.Sum, (a, b) => a - b);

    public static Operation Multiply { get; } = Infix(["*"], Precedence.Product, (a, b) => a * b);

    public static Operation Divide { get; } = Infix(["/"], Precedence.Product, (a, b) => b == 0 ? double.NaN : a / b);

    public static Operation Negate { get; } = new(["-"], Precedence.Sign, arity: 1, (a, _) => -a);

    public static Operation Power { get; } =
        Infix(["^"], Precedence.Power, (a, b) => IsEitherNaN(a, b) ? double.NaN : PortableMath.Pow(a, b));

    public static Operation Min { get; } = Reduction("min", (a, b) => Math.Min(a, b));

    public static Operation Max { get; } = Reduction("max", (a, b) => Math.Max(a, b));

    /// <summary>
    /// <c>if(condition, then, otherwise)</c>. Only the chosen branch counts, so whatever evaluates a formula makes the
    /// choice itself.
    /// </summary>
    public static Operation If { get; } =
        new(["if"], Precedence.Function, arity: 3, (_, _) => throw new NotSupportedException("\"if\" is not applied."));

    public static Operation Abs { get; } = Function("abs", Math.Abs);

    public static Operation Sqrt { get; } = Function("sqrt", Math.Sqrt, Vector.SquareRoot);

    public static Operation Exp { get; } = Function("exp", PortableMath.Exp, ExpOutOfLine);

    public static Operation Log { get; } = Function("log", PortableMath.Log, PortableMath.Log);

    public static Operation Floor { get; } = Function("floor", Math.Floor, Vector.Floor);

    /// <summary>The ways to write it, the usual one first.</summary>
    public IReadOnlyList<string> Spellings { get; }

    public string Symbol => Spellings[0];

    public Precedence Precedence { get; }

    /// <summary>How many arguments it takes.</summary>
    public int Arity { get; }

    /// <summary>
    /// Whether it may be written with more than two arguments, which are then combined from the left.
    /// </summary>
    public bool IsVariadic { get; private init; }

    /// <summary>A static method that gives the same bits for a whole vector of arguments, if there is one.</summary>
    public Func<Lanes, Lanes>? Vectorised { get; private init; }

    /// <param name="b">Ignored if it takes one argument.</param>
    public double Apply(double a, double b) => meaning(a, b);

    /// <summary>Applies it in each lane of a vector.</summary>
    public Lanes Apply(Lanes a, Lanes b) => Vectorised is null ? ApplyLaneByLane(a, b) : Vectorised(a);

    public override string ToString() => Symbol;

    private static Operation Infix(string[] spellings, Precedence precedence, Func<double, double, double> meaning) =>
        new(spellings, precedence, arity: 2, meaning);

    private static Operation Comparison(string[] spellings, Func<double, double, double> meaning) =>
        Infix(spellings, Precedence.Comparison, meaning);

    private static Operation Reduction(string name, Func<double, double, double> meaning) =>
        new([name], Precedence.Function, arity: 2, meaning) { IsVariadic = true };

    private static Operation Function(
        string name,
        Func<double, double> meaning,
        Func<Lanes, Lanes>? vectorised = null
    ) => new([name], Precedence.Function, arity: 1, (a, _) => meaning(a)) { Vectorised = vectorised };

    private static bool IsEitherNaN(double a, double b) => double.IsNaN(a) || double.IsNaN(b);

    /// <summary>1 for true and 0 for false, or NaN if either of the values tested is.</summary>
    private static double Indicator(bool holds, double a, double b)
    {
        if (IsEitherNaN(a, b))
            return double.NaN;
        return holds ? 1 : 0;
    }

    // The series is too long to copy into a compiled step at each use.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Lanes ExpOutOfLine(Lanes x) => PortableMath.Exp(x);

    private Lanes ApplyLaneByLane(Lanes a, Lanes b)
    {
        Span<double> results = stackalloc double[Lanes.Count];
        for (int lane = 0; lane < results.Length; lane++)
            results[lane] = meaning(a[lane], b[lane]);
        return new Lanes(results);
    }
}
