using System.Globalization;
using Parlot;
using Parlot.Fluent;
using WaterSim.Core.Input;

namespace WaterSim.Core.Expressions;

/// <summary>
/// Reads formulas. From loosest to tightest: or, and, comparisons, + and -, * and /, a leading minus, ^ (which groups
/// to the right).
/// </summary>
internal static class ExpressionParser
{
    // These bound the depth of recursion over a parsed tree.
    public const int MaxOperators = 1_000,
        MaxNesting = 64;

    private static readonly Lazy<Parser<Expression>> Grammar = new(Build);

    private static readonly Dictionary<string, (Operation Operation, int Arguments)> Functions = new()
    {
        ["min"] = (Operation.Min, 2),
        ["max"] = (Operation.Max, 2),
        ["if"] = (Operation.If, 3),
        ["abs"] = (Operation.Abs, 1),
        ["sqrt"] = (Operation.Sqrt, 1),
        ["exp"] = (Operation.Exp, 1),
        ["log"] = (Operation.Log, 1),
        ["floor"] = (Operation.Floor, 1),
    };

    /// <exception cref="InputException">The text is not a formula.</exception>
    public static Expression Parse(string text, Location? where = null)
    {
        if (
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number)
        )
            return new Constant(number);

        CheckSize(text, where);
        var scanner = new Scanner(text);
        if (
            Grammar.Value.TryParse(new ParseContext(scanner), out var parsed, out _)
            && scanner.Cursor.Offset >= text.TrimEnd().Length
        )
            return Resolve(parsed!, where);

        string rest = text[Math.Min(scanner.Cursor.Offset, text.Length)..].Trim();
        throw new InputException(
            where,
            $"\"{text}\" is not a number or a formula{(rest.Length > 0 && rest != text.Trim() ? $": it goes wrong at \"{rest}\"" : "")}.",
            Advice(text)
        );
    }

    private static string Advice(string text) =>
        text switch
        {
            _ when text.Count(c => c == '(') != text.Count(c => c == ')') =>
                "Match each \"(\" with a \")\". Inside {...} or [...], put a formula that has commas in quotes.",
            _ when text.Contains("**") => "Write a power as 2 ^ 3.",
            _ when text.Contains('%') => "Write a percentage as a share: 0.05 for 5%.",
            _ when text.All(c => char.IsDigit(c) || c is ',' or '.' or ' ' or '_' or '-') =>
                "Write numbers with a decimal point and no separators, as in 1500.5.",
            _ =>
                "Write numbers without units, join terms with + - * / ^, and put a name that has spaces in [brackets].",
        };

    private static void CheckSize(string text, Location? where)
    {
        int depth = 0,
            deepest = 0,
            operators = 0;
        foreach (char c in text)
        {
            deepest = Math.Max(
                deepest,
                depth +=
                    c == '(' ? 1
                    : c == ')' ? -1
                    : 0
            );
            operators += c is '+' or '-' or '*' or '/' or '^' or '<' or '>' or '=' or ',' ? 1 : 0;
        }

        operators += text.AsSpan().Count("and") + text.AsSpan().Count("or");
        if (deepest > MaxNesting || operators > MaxOperators)
        {
            throw new InputException(
                where,
                $"This formula is past the limit of {MaxOperators:N0} operators and {MaxNesting} levels of brackets.",
                "Split it into smaller ones."
            );
        }
    }

    private static Parser<Expression> Build()
    {
        var expression = Deferred<Expression>();
        var signed = Deferred<Expression>();

        var number = Terms
            .Number<double>(NumberOptions.AllowDecimalSeparator | NumberOptions.AllowExponent)
            .Then<Expression>(value => new Constant(value));
        var word = Literals.Pattern(c => char.IsLetterOrDigit(c) || c == '_').Then(span => span.ToString());
        var bracketed = Between(Literals.Char('['), Literals.Pattern(c => c != ']'), Literals.Char(']'))
            .Then(span => span.ToString().Trim());
        var part = word.Or(bracketed);
        var name = SkipWhiteSpace(part.And(ZeroOrMany(Literals.Char('.').SkipAnd(part))))
            .Then(parts => string.Join('.', parts.Item2.Prepend(parts.Item1)));
        var arguments = Between(Terms.Char('('), Separated(Terms.Char(','), expression), Terms.Char(')'));
        var nameOrCall = name.And(ZeroOrOne(arguments))
            .Then<Expression>(x => x.Item2.Count == 0 ? new Name(x.Item1) : new Unresolved(x.Item1, [.. x.Item2[0]]));
        var atom = OneOf(number, nameOrCall, Between(Terms.Char('('), expression, Terms.Char(')')));

        var power = atom.And(ZeroOrOne(Terms.Char('^').SkipAnd(signed)))
            .Then(x => x.Item2.Count == 0 ? x.Item1 : new Call(Operation.Power, x.Item1, x.Item2[0]));
        signed.Parser = OneOf(
            Terms.Char('-').SkipAnd(signed).Then<Expression>(operand => new Call(Operation.Negate, operand)),
            Terms.Char('+').SkipAnd(signed),
            power
        );

        var product = Chain(signed, ("*", Operation.Multiply), ("/", Operation.Divide));
        var sum = Chain(product, ("+", Operation.Add), ("-", Operation.Subtract));
        var comparison = Chain(
            sum,
            ("<=", Operation.LessOrEqual),
            (">=", Operation.GreaterOrEqual),
            ("==", Operation.Equal),
            ("!=", Operation.NotEqual),
            ("<", Operation.Less),
            (">", Operation.Greater),
            ("=", Operation.Equal)
        );
        expression.Parser = Chain(Chain(comparison, ("and ", Operation.And)), ("or ", Operation.Or));
        return expression;
    }

    private static Parser<Expression> Chain(
        Parser<Expression> operand,
        params (string Sign, Operation Operation)[] operators
    )
    {
        var sign = OneOf([.. operators.Select(o => Terms.Text(o.Sign).Then(_ => o.Operation))]);
        return operand
            .And(ZeroOrMany(sign.And(operand)))
            .Then(x => x.Item2.Aggregate(x.Item1, (left, right) => new Call(right.Item1, left, right.Item2)));
    }

    private static Expression Resolve(Expression expression, Location? where)
    {
        if (expression is Call call)
            return new Call(call.Operation, [.. call.Arguments.Select(argument => Resolve(argument, where))]);
        if (expression is not Unresolved(var name, var written))
            return expression;
        if (!Functions.TryGetValue(name, out var function))
            throw new InputException(
                where,
                $"There is no function \"{name}\".",
                Spelling.Advise(name, Functions.Keys, "functions")
            );

        Expression[] arguments = [.. written.Select(argument => Resolve(argument, where))];
        if (function.Operation is Operation.Min or Operation.Max && arguments.Length > 1)
            return arguments.Aggregate((left, right) => new Call(function.Operation, left, right));
        if (arguments.Length == function.Arguments)
            return new Call(function.Operation, arguments);

        string example = function.Arguments switch
        {
            1 => "x",
            2 => "x, y",
            _ => "x < 1, then, otherwise",
        };
        throw new InputException(
            where,
            $"\"{name}\" takes {Figures.Count(function.Arguments, "argument")}, not {arguments.Length}.",
            $"Write it as {name}({example})."
        );
    }

    private sealed record Unresolved(string Function, Expression[] Arguments) : Expression;
}
