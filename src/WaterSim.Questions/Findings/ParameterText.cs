using WaterSim.Core.Input;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Procedures;
using WaterSim.Experiments.Regions;
using WaterSim.Studies.Plans;

namespace WaterSim.Questions.Findings;

/// <summary>Puts the values of a search's variables into names and words.</summary>
internal static class ParameterText
{
    private const int MaxListed = 6;

    /// <summary>The variables' values, by name.</summary>
    /// <param name="parameters">The values of all the model's parameters.</param>
    public static Dictionary<string, double> NamedValues(this FeasibleRegion region, Plan plan, double[] parameters) =>
        region.Variables.ToDictionary(plan.NameOf, variable => parameters[variable.Parameter]);

    public static string NameOf(this Plan plan, DecisionVariable variable) => plan.Parameters.Names[variable.Parameter];

    /// <summary>Such as "start = 0.16 and stop = 0.28".</summary>
    public static string Describe(IReadOnlyDictionary<string, double> values)
    {
        List<string> items = [.. values.Take(MaxListed).Select(value => Equation(value.Key, value.Value))];
        if (values.Count > MaxListed)
            items.Add($"{values.Count - MaxListed} more");
        return CommonSentences.List([.. items]);
    }

    /// <summary>Such as "start = 0.16".</summary>
    public static string Equation(string name, double value) => $"{name} = {Figures.Number(value)}";

    /// <summary>Says where in a region the model was undefined, and why.</summary>
    public static string Describe(ModelFault fault, Plan plan, FeasibleRegion region) =>
        $"At {Describe(region.NamedValues(plan, fault.Parameters))}: {fault.Message}";

    /// <summary>A value on a search's path, with enough digits to draw it.</summary>
    public static double OnPath(double value) => Rounding.ToDigits(value, 6);
}
