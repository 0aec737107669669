using WaterSim.Core.Expressions;
using WaterSim.Core.Input;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Tests.Compiler;

public sealed class RoutineTests
{
    private static readonly double[] Awkward = [0, 1, -1, 0.5, 2, -2.5, 3, 0.1];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Random_formulas_mean_what_they_mean_in_the_rest_of_a_study(bool isCompiled)
    {
        var random = new Random(1);
        var x = new Variable();
        var y = new Variable();
        var slots = new SlotTable();
        var builder = new RoutineBuilder(slots, new Dictionary<Variable, Term>());
        Expression[] formulas = [.. Enumerable.Range(0, 500).Select(_ => RandomFormula(random, 3))];
        int[] results = [.. formulas.Select(formula => builder.Keep(formula.ToTerm(name => name == "x" ? x : y)))];
        var routine = new Routine(builder.Finish());
        var interpreter = new LaneInterpreter(slots) { LaneCount = Awkward.Length };
        if (isCompiled)
            routine.Compile();

        foreach (double second in Awkward)
        {
            interpreter.Broadcast(slots.Of(y), second);
            foreach (var (lane, first) in Awkward.Index())
                interpreter[slots.Of(x), lane] = first;
            interpreter.Run(routine);

            // A run refuses an infinity as it does NaN, so the two need not be told apart.
            foreach (var (formula, result) in formulas.Zip(results))
            {
                var reference = formula.Compile(name => name == "x" ? 0 : 1);
                Assert.Equal(
                    Awkward.Select(first => Finite(reference.Evaluate([first, second]))),
                    Awkward.Select((_, lane) => Finite(interpreter[result, lane]))
                );
            }
        }

        static double Finite(double value) => double.IsFinite(value) ? value : double.NaN;
    }

    [Fact]
    public void Compiled_code_reports_a_broken_requirement_with_its_value_and_date()
    {
        var study = Study.Of(
            """
            step: year
            years: 90000
            nodes:
              well: {type: source}
              town: {type: demand, demand: 2 * (75000.25 - year), deficit_cost: 1}
            links: [{from: well, to: town}]
            """
        );

        Assert.Contains(
            "\"demand\" is -1.5 on 77001-01-01",
            Assert.Throws<InputException>(() => study.Outputs()).Message
        );
    }

    [Fact]
    public void An_opcode_that_is_no_instruction_is_neither_compiled_nor_interpreted()
    {
        var slots = new SlotTable();
        int slot = slots.Reserve();
        Instruction[] code = [new Instruction(Opcode.Variable, slot, slot, slot, slot, slot)];

        Assert.Throws<NotSupportedException>(() => NativeCode.Compile(code));
        Assert.Throws<NotSupportedException>(() => new LaneInterpreter(slots).Interpret(code));
    }

    // No part is a constant 0 or infinity: a step drops a product with the one, and refuses the other at once.
    private static Expression RandomFormula(Random random, int depth, bool mayBeConstant = false)
    {
        if (depth == 0 || random.Next(6) == 0)
        {
            if (mayBeConstant && random.Next(2) == 0)
                return new Constant(Awkward[random.Next(1, Awkward.Length)]);
            return new Name(random.Next(2) == 0 ? "x" : "y");
        }

        var operation = Operation.All[random.Next(Operation.All.Count)];
        var arguments = Enumerable
            .Range(0, operation.Arity)
            .Select(i => RandomFormula(random, depth - 1, mayBeConstant: i > 0));
        return new Call(operation, [.. arguments]);
    }
}
