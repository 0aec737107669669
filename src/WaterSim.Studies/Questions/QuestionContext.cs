using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Documents.Fields;
using WaterSim.Studies.Models;
using WaterSim.Studies.Plans;

namespace WaterSim.Studies.Questions;

/// <summary>
/// What a question's reader has to hand. Outputs are named through it, so that the model computes only those needed.
/// </summary>
/// <param name="Definition">Null if the model could not be read.</param>
internal sealed record QuestionContext(
    Diagnostics Diagnostics,
    ParameterSet Parameters,
    IReadOnlyList<Alternative> Alternatives,
    ModelDefinition? Definition
)
{
    private readonly List<Output> outputs = [.. Definition?.Outputs ?? []];

    public IReadOnlyList<Output> Outputs => outputs;

    /// <summary>The position in an observation of the output that a field's value names.</summary>
    public int? Output(Field? field) => field?.Text() is { } name ? Output(name, field.Where) : null;

    /// <summary>Null if there is no such output, which is reported, or if the model could not be read.</summary>
    public int? Output(string name, Location where)
    {
        if (Definition is null)
            return null;

        int index = outputs.FindIndex(output => output.Name == name);
        if (index >= 0)
            return index;

        if (Definition.OptionalOutputs.FirstOrDefault(output => output.Name == name) is { } optional)
        {
            outputs.Add(optional);
            return outputs.Count - 1;
        }

        var known = Definition.Outputs.Concat(Definition.OptionalOutputs).Select(output => output.Name);
        Diagnostics.Error(where, $"The model has no output \"{name}\".", Spelling.Advise(name, known, "outputs"));
        return null;
    }
}
