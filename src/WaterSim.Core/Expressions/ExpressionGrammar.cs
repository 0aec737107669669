using Parlot.Fluent;

namespace WaterSim.Core.Expressions;

/// <summary>The syntax of formulas, built from the definitions in <see cref="Operation"/>.</summary>
internal static class ExpressionGrammar
{
    private static readonly Lazy<Parser<Expression>> Built = new(Build);

    /// <summary>It leaves each function as a <see cref="WrittenCall"/>.</summary>
    public static Parser<Expression> Parser => Built.Value;

    private static Parser<Expression> Build()
    {
        var expression = Deferred<Expression>();
        var atom = OneOf(Number(), NameOrCall(expression), InBrackets(expression));

        var operand = SignedPower(atom);
        for (var level = Precedence.Product; level >= Precedence.Or; level--)
            operand = LeftAssociative(operand, level);

        expression.Parser = operand;
        return expression;
    }

    private static Parser<Expression> Number() =>
        Terms
            .Number<double>(NumberOptions.AllowDecimalSeparator | NumberOptions.AllowExponent)
            .Then<Expression>(value => new Constant(value));

    private static Parser<T> InBrackets<T>(Parser<T> inside) => Between(Terms.Char('('), inside, Terms.Char(')'));

    /// <summary>Words, or any text in square brackets, joined by dots.</summary>
    private static Parser<string> DottedName()
    {
        var word = Literals.Pattern(c => char.IsLetterOrDigit(c) || c == '_').Then(span => span.ToString());
        var bracketed = Between(Literals.Char('['), Literals.Pattern(c => c != ']'), Literals.Char(']'))
            .Then(span => span.ToString().Trim());
        var part = word.Or(bracketed);
        var laterParts = ZeroOrMany(Literals.Char('.').SkipAnd(part));
        return SkipWhiteSpace(part.And(laterParts))
            .Then(parsed =>
            {
                var (first, later) = parsed;
                return string.Join('.', later.Prepend(first));
            });
    }

    private static Parser<Expression> NameOrCall(Parser<Expression> expression)
    {
        var argumentList = InBrackets(Separated(Terms.Char(','), expression));
        return DottedName()
            .And(ZeroOrOne(argumentList))
            .Then<Expression>(parsed =>
            {
                var (name, lists) = parsed;
                return lists.Count == 0 ? new Name(name) : new WrittenCall(name, [.. lists[0]]);
            });
    }

    // A sign binds less tightly than the power after it, and may begin an exponent: -2 ^ -1 is -(2 ^ (-1)).
    private static Parser<Expression> SignedPower(Parser<Expression> atom)
    {
        var signed = Deferred<Expression>();
        var exponent = Terms.Text(Operation.Power.Symbol).SkipAnd(signed);
        var power = atom.And(ZeroOrOne(exponent))
            .Then(parsed =>
            {
                var (basis, exponents) = parsed;
                return exponents.Count == 0 ? basis : new Call(Operation.Power, basis, exponents[0]);
            });
        var negative = Terms
            .Text(Operation.Negate.Symbol)
            .SkipAnd(signed)
            .Then<Expression>(operand => new Call(Operation.Negate, operand));
        var positive = Terms.Char('+').SkipAnd(signed);

        signed.Parser = OneOf(negative, positive, power);
        return signed;
    }

    private static Parser<Expression> LeftAssociative(Parser<Expression> operand, Precedence level) =>
        operand
            .And(ZeroOrMany(OperatorOf(level).And(operand)))
            .Then(parsed =>
            {
                var (left, rest) = parsed;
                foreach (var (operation, right) in rest)
                    left = new Call(operation, left, right);
                return left;
            });

    private static Parser<Operation> OperatorOf(Precedence level)
    {
        Dictionary<string, Operation> byToken = [];
        foreach (var operation in Operation.All.Where(operation => operation.Precedence == level))
        {
            foreach (string spelling in operation.Spellings)
            {
                // A word needs a space after it, or "order" would begin with "or".
                string token = char.IsLetter(spelling[^1]) ? $"{spelling} " : spelling;
                byToken[token] = operation;
            }
        }

        // The longest come first, so that "<=" is not read as "<".
        var tokens = byToken.Keys.OrderByDescending(token => token.Length);
        return OneOf([.. tokens.Select(token => Terms.Text(token).Then(_ => byToken[token]))]);
    }

    /// <summary>A function as the user wrote it, before its name and number of arguments are checked.</summary>
    internal sealed record WrittenCall(string Function, Expression[] Arguments) : Expression;
}
