using WaterSim.Core.Expressions;

namespace WaterSim.Experiments.Optimisation;

/// <summary>
/// One of the algorithm's sequences as a study states it: a formula of the step <c>t</c>, counted from 1.
/// </summary>
internal sealed record StepSequence(string Text)
{
    public const string Step = "t";

    private Formula? formula;

    public double At(double step) => (formula ??= ExpressionParser.Parse(Text, null).Compile(_ => 0)).Evaluate([step]);
}
