using WaterSim.Core.Expressions;
using WaterSim.Core.Input;

namespace WaterSim.Core.Tests.Expressions;

public sealed class ExpressionParserTests
{
    [Theory]
    [InlineData("2 * 3 ^ 2", 18)]
    [InlineData("2 ^ 3 ^ 2", 512)]
    [InlineData("-2 ^ 2", -4)]
    [InlineData("2 ^ -1", 0.5)]
    [InlineData("10 - 4 - 3", 3)]
    [InlineData("12 / 3 / 2", 2)]
    [InlineData("1.5e2 + .5", 150.5)]
    [InlineData("min(3, x, 5) + max(1, 2)", 5)]
    [InlineData("if(x >= 4, 1, 2) + if(x != 4, 10, 20)", 21)]
    [InlineData("x < 5 and x > 4 or x == 4", 1)]
    [InlineData("abs(-3) * sqrt(x) + log(exp(0)) + floor(2.7)", 8)]
    [InlineData(" [upper dam].storage + dam.storage * (x) ", 20)]
    [InlineData("order + android", 8)]
    public void Formulas_mean_what_they_do_in_mathematics(string text, double expected) =>
        Assert.Equal(expected, ExpressionParser.Parse(text).Compile(_ => 0).Evaluate([4]));

    [Fact]
    public void Every_operation_is_read_as_it_is_spelt()
    {
        Assert.All(Operation.All, operation =>
        {
            var parsed = operation.Spellings.Select(spelling => ExpressionParser.Parse(Example(operation, spelling)));
            Assert.All(parsed, expression => Assert.Same(operation, Assert.IsType<Call>(expression).Operation));
        });

        static string Example(Operation operation, string spelling) =>
            operation.Precedence switch
            {
                Precedence.Function => $"{spelling}({string.Join(", ", Enumerable.Repeat("x", operation.Arity))})",
                Precedence.Sign => $"{spelling}x",
                _ => $"x {spelling} x",
            };
    }

    [Fact]
    public void Every_operation_passes_NaN_on() => Assert.All(Operation.All.Except([Operation.If]), operation =>
        {
            Assert.Equal(double.NaN, operation.Apply(double.NaN, 0));
            if (operation.Arity == 2)
                Assert.Equal(double.NaN, operation.Apply(1, double.NaN));
        });

    [Fact]
    public void Brackets_are_not_part_of_a_name() =>
        Assert.Equal(
            ["Río Alto.storage", "flow (ML)"],
            ExpressionParser.Parse("[Río Alto].storage * [flow (ML)]").Names()
        );

    [Theory]
    [InlineData("1 / (x - 4)")]
    [InlineData("min(1, sqrt(-x))")]
    [InlineData("if(log(-x) > 0, 1, 2)")]
    public void An_undefined_value_is_never_hidden(string text) =>
        Assert.Equal(double.NaN, ExpressionParser.Parse(text).Compile(_ => 0).Evaluate([4]));

    [Theory]
    [InlineData("2 +", "not a number or a formula")]
    [InlineData("1,500", "no separators")]
    [InlineData("30 hm3", "without units")]
    [InlineData("5%", "0.05")]
    [InlineData("2 ** 3", "2 ^ 3")]
    [InlineData("max(1", "Match each")]
    [InlineData("sqr(4)", "Did you mean \"sqrt\"")]
    [InlineData("if(1, 2)", "takes 3 arguments")]
    public void A_mistake_gets_its_own_advice(string text, string advice) =>
        Assert.Contains(advice, Assert.Throws<InputException>(() => ExpressionParser.Parse(text)).Message);

    [Theory]
    [InlineData("(")]
    [InlineData("-")]
    [InlineData("2^")]
    [InlineData("1+")]
    public void A_formula_that_would_overflow_the_stack_is_refused(string piece) =>
        Assert.Contains(
            "limit",
            Assert
                .Throws<InputException>(() =>
                    ExpressionParser.Parse(string.Concat(Enumerable.Repeat(piece, 100_000)) + "1")
                )
                .Message
        );

    [Fact]
    public void Any_text_is_parsed_or_refused_as_input()
    {
        string[] pieces =
        [
            "1",
            ".",
            "e",
            "x",
            "(",
            ")",
            "[",
            "]",
            ",",
            "-",
            "^",
            "*",
            " ",
            "min",
            "if",
            "<",
            "=",
            "and ",
            "é",
        ];
        var random = new System.Random(7);
        var outcomes = Enumerable
            .Range(0, 5_000)
            .Select(_ =>
                Record
                    .Exception(() => ExpressionParser.Parse(string.Concat(random.GetItems(pieces, random.Next(1, 8)))))
                    ?.GetType()
            );
        Assert.Equal([null, typeof(InputException)], outcomes.Distinct().OrderBy(type => type?.Name));
    }
}
