using System.Globalization;
using Parlot;
using Parlot.Fluent;
using WaterSim.Core.Input;

namespace WaterSim.Core.Expressions;

/// <summary>Reads a formula, or says what is wrong with it.</summary>
internal static class ExpressionParser
{
    // These bound the depth of recursion over a parsed tree.
    public const int MaxOperators = 1_000;
    public const int MaxNesting = 64;

    /// <exception cref="InputException">The text is not a formula.</exception>
    public static Expression Parse(string text, Location? where = null)
    {
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        if (isNumber && double.IsFinite(number))
            return new Constant(number);

        CheckSize(text, where);
        var scanner = new Scanner(text);
        bool isParsed = ExpressionGrammar.Parser.TryParse(new ParseContext(scanner), out var parsed, out _);
        int stoppedAt = scanner.Cursor.Offset;
        if (!isParsed || stoppedAt < text.TrimEnd().Length)
            throw SyntaxError(text, stoppedAt, where);
        return ResolveFunctions(parsed!, where);
    }

    private static void CheckSize(string text, Location? where)
    {
        if (DeepestNesting(text) <= MaxNesting && CountOperators(text) <= MaxOperators)
            return;
        throw new InputException(
            where,
            $"This formula is past the limit of {MaxOperators:N0} operators and {MaxNesting} levels of brackets.",
            "Split it into smaller ones."
        );
    }

    private static int DeepestNesting(string text)
    {
        int depth = 0;
        int deepest = 0;
        foreach (char c in text)
        {
            if (c == '(')
                depth++;
            else if (c == ')')
                depth--;
            deepest = Math.Max(deepest, depth);
        }

        return deepest;
    }

    // It may count too many, as it does for "<=" or for the "or" in "storage", but never too few.
    private static int CountOperators(string text)
    {
        int signs = text.Count(c => c is '+' or '-' or '*' or '/' or '^' or '<' or '>' or '=' or ',');
        return signs + text.AsSpan().Count(Operation.And.Symbol) + text.AsSpan().Count(Operation.Or.Symbol);
    }

    private static InputException SyntaxError(string text, int stoppedAt, Location? where)
    {
        string rest = text[Math.Min(stoppedAt, text.Length)..].Trim();
        bool isPartlyRead = rest.Length > 0 && rest != text.Trim();
        string place = isPartlyRead ? $": it goes wrong at \"{rest}\"" : "";
        return new InputException(where, $"\"{text}\" is not a number or a formula{place}.", Advice(text));
    }

    private static string Advice(string text)
    {
        if (text.Count(c => c == '(') != text.Count(c => c == ')'))
            return "Match each \"(\" with a \")\". Inside {...} or [...], put a formula that has commas in quotes.";
        if (text.Contains("**"))
            return "Write a power as 2 ^ 3.";
        if (text.Contains('%'))
            return "Write a percentage as a share: 0.05 for 5%.";
        if (text.All(c => char.IsDigit(c) || c is ',' or '.' or ' ' or '_' or '-'))
            return "Write numbers with a decimal point and no separators, as in 1500.5.";
        return "Write numbers without units, join terms with + - * / ^, and put a name that has spaces in [brackets].";
    }

    private static Expression ResolveFunctions(Expression expression, Location? where) =>
        expression switch
        {
            Constant or Name => expression,
            Call call => new Call(call.Operation, ResolveFunctions(call.Arguments, where)),
            ExpressionGrammar.WrittenCall written => ResolveCall(written, where),
            _ => throw new ArgumentOutOfRangeException(nameof(expression)),
        };

    private static Expression[] ResolveFunctions(Expression[] arguments, Location? where) =>
        Array.ConvertAll(arguments, argument => ResolveFunctions(argument, where));

    private static Expression ResolveCall(ExpressionGrammar.WrittenCall written, Location? where)
    {
        var function = FindFunction(written.Function, where);
        var arguments = ResolveFunctions(written.Arguments, where);
        if (function.IsVariadic && arguments.Length > 1)
            return arguments.Aggregate((left, right) => new Call(function, left, right));
        if (arguments.Length == function.Arity)
            return new Call(function, arguments);

        string example = function.Arity == 1 ? "x" : "x, y";
        if (function == Operation.If)
            example = "x < 1, then, otherwise";
        throw new InputException(
            where,
            $"\"{function}\" takes {Figures.Count(function.Arity, "argument")}, not {arguments.Length}.",
            $"Write it as {function}({example})."
        );
    }

    private static Operation FindFunction(string name, Location? where)
    {
        var functions = Operation.All.Where(operation => operation.Precedence == Precedence.Function);
        if (functions.FirstOrDefault(function => function.Symbol == name) is { } found)
            return found;

        string advice = Spelling.Advise(name, functions.Select(function => function.Symbol), "functions");
        throw new InputException(where, $"There is no function \"{name}\".", advice);
    }
}
