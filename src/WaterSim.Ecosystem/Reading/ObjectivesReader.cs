using WaterSim.Core.Expressions;
using WaterSim.Documents.Fields;
using WaterSim.Ecosystem.Economies;
using WaterSim.Ecosystem.Simulation;
using WaterSim.Studies.Models;

namespace WaterSim.Ecosystem.Reading;

/// <summary>Reads an ecosystem's <c>objectives</c>, and checks that no two outputs have one name.</summary>
internal static class ObjectivesReader
{
    public static DerivedOutput[] Read(Economy economy, Section model, ModelContext context)
    {
        var parameters = context.Parameters;
        List<string> outputs = [.. new EcosystemModel(economy, []).Info.Outputs.Select(output => output.Name)];
        foreach (var (name, count) in outputs.CountBy(name => name))
        {
            if (count > 1)
            {
                model.Field.Error(
                    $"Two outputs would be called \"{name}\".",
                    "Rename the producer, market or reserved use."
                );
            }
        }

        List<DerivedOutput> objectives = [];
        foreach (var entry in model["objectives"]?.Entries() ?? [])
        {
            if (outputs.Contains(entry.Name) || parameters.AllNames.Contains(entry.Name))
            {
                entry.Diagnostics.Error(
                    entry.KeyWhere,
                    $"\"{entry.Name}\" is already an output or a parameter.",
                    "Give the objective another name."
                );
            }

            var expression = context.Expression(entry, outputs) ?? new Constant(0);
            objectives.Add(new DerivedOutput(entry.Name, expression.Compile(SlotOf)));
            outputs.Add(entry.Name);
        }

        return [.. objectives];

        int SlotOf(string name)
        {
            int parameter = parameters.IndexOf(name);
            return parameter >= 0 ? parameter : parameters.Names.Count + outputs.IndexOf(name);
        }
    }
}
