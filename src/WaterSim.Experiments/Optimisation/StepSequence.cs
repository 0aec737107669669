using WaterSim.Core.Expressions;

namespace WaterSim.Experiments.Optimisation;

/// <summary>
/// One of the algorithm's sequences as a study states it: a formula of the step <c>t</c>, counted from 1.
/// </summary>
internal sealed record StepSequence(string Text)
{
    public const string Step = "t";

    private Formula? formula;

    // The step is the formula's only name, and so takes the first place among its values.
    private Formula Formula => formula ??= ExpressionParser.Parse(Text, null).Compile(_ => 0);

    public double At(double step) => Formula.Evaluate([step]);
}
