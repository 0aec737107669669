using WaterSim.Core.Expressions;
using WaterSim.Core.Input;
using WaterSim.Documents.Fields;
using WaterSim.Experiments.Regions;
using WaterSim.Studies.Plans;

namespace WaterSim.Questions.Keys;

/// <summary>Reads a condition such as <c>start &lt;= stop</c> into weights on a search's variables.</summary>
/// <param name="modelValues">The values of all parameters, which stand for those that are not variables.</param>
internal sealed class ConstraintReader(ParameterSet parameters, DecisionVariable[] variables, double[] modelValues)
{
    private const int NotLinear = 2;

    /// <summary>Null after reporting an error.</summary>
    public LinearConstraint? Read(Field field)
    {
        if (ReadComparison(field) is not { } comparison)
            return null;

        var excess = Excess(comparison);
        if (Degree(excess) >= NotLinear)
        {
            field.Error(
                "This constraint is not linear in the parameters of \"over\".",
                "Use only sums of them times numbers."
            );
            return null;
        }

        var constraint = Linearise(excess, isEquality: comparison.Operation == Operation.Equal);
        if (constraint.Weights.All(double.IsFinite) && constraint.Weights.Any(weight => weight != 0))
            return constraint;

        field.Error(
            "This constraint does not depend on the parameters of \"over\" in a finite way.",
            "Use at least one of them, and look for a division by zero."
        );
        return null;
    }

    private static bool IsComparison(Operation operation) =>
        operation.Precedence == Precedence.Comparison && operation != Operation.NotEqual;

    // 0 for a constant, 1 for a linear expression, and more for any other.
    private static int Degree(Expression expression)
    {
        if (expression is not Call call)
            return expression is Name ? 1 : 0;

        if (call.IsAnyOf(Operation.Add, Operation.Subtract, Operation.Negate))
            return call.Arguments.Max(Degree);
        if (call.Operation == Operation.Multiply)
            return call.Arguments.Sum(Degree);
        if (call.Operation == Operation.Divide && call.Arguments[1] is Constant)
            return Degree(call.Arguments[0]);
        return NotLinear;
    }

    private Call? ReadComparison(Field field)
    {
        if (field.Expression() is not { } written)
            return null;

        var known = parameters.AllNames;
        if (written.Names().FirstOrDefault(name => !known.Contains(name)) is { } unknown)
        {
            field.Error($"There is no parameter \"{unknown}\".", Spelling.Advise(unknown, known, "parameters"));
            return null;
        }

        if (written is Call call && IsComparison(call.Operation))
            return call;

        field.Error("A constraint compares two sides.", "Write one with <=, >= or =, such as \"start <= stop\".");
        return null;
    }

    // The side that must be smaller less the other, in terms of the variables alone.
    private Expression Excess(Call comparison)
    {
        var left = comparison.Arguments[0];
        var right = comparison.Arguments[1];
        var difference = comparison.IsAnyOf(Operation.Greater, Operation.GreaterOrEqual)
            ? new Call(Operation.Subtract, right, left)
            : new Call(Operation.Subtract, left, right);
        return parameters.Use(difference).Fold(FixedValue);
    }

    private Constant? FixedValue(string name)
    {
        int parameter = parameters.IndexOf(name);
        bool isFixed = parameter >= 0 && VariableNamed(name) < 0;
        return isFixed ? new Constant(modelValues[parameter]) : null;
    }

    // A linear formula is known by its values at the origin and at each unit vector. A name may lack a variable only
    // after an error has been reported, and any place will then do.
    private LinearConstraint Linearise(Expression excess, bool isEquality)
    {
        var formula = excess.Compile(name => Math.Max(0, VariableNamed(name)));
        double atOrigin = formula.Evaluate(new double[Math.Max(1, variables.Length)]);
        var weights = new double[variables.Length];
        for (int i = 0; i < weights.Length; i++)
            weights[i] = formula.Evaluate(VectorMath.UnitVector(variables.Length, i)) - atOrigin;
        return new LinearConstraint(weights, -atOrigin, isEquality);
    }

    // Its position among the variables; -1 if it is none of them.
    private int VariableNamed(string name) =>
        Array.FindIndex(variables, variable => variable.Parameter == parameters.IndexOf(name));
}
