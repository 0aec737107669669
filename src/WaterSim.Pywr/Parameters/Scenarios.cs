using WaterSim.Core.Input;
using WaterSim.Pywr.Reading;
using WaterSim.Pywr.Writing;

namespace WaterSim.Pywr.Parameters;

/// <summary>
/// Pywr's scenarios. Each becomes a parameter that the study's alternatives take through its members.
/// </summary>
internal sealed class Scenarios(StudyDraft draft)
{
    private const int MaxSize = 100_000;

    private readonly Dictionary<string, (FormulaText Member, int Size)> scenarios = [];

    public void Add(PywrItem scenario)
    {
        string name = scenario.Need("name").Text() ?? "";
        int size = (int)(scenario["size"]?.Integer(1, MaxSize) ?? 1);
        scenarios[name] = (draft.AddScenario(name, size), size);
        scenario.Skip("ensemble_names");
        scenario.RefuseUnreadKeys();
    }

    /// <summary>The scenario that a parameter names: which member is being run, from 0, and how many it has.</summary>
    public (FormulaText Member, int Size) Of(PywrItem parameter)
    {
        var reference = parameter.Need("scenario");
        string name = reference.Text() ?? "";
        if (scenarios.TryGetValue(name, out var scenario))
            return scenario;

        string advice = Spelling.Advise(name, scenarios.Keys, "scenarios");
        throw new InputException(reference.Where, $"There is no scenario \"{name}\".", advice);
    }
}
