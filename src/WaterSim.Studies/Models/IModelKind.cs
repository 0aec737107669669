using WaterSim.Documents.Fields;
using WaterSim.Studies.Reporting;

namespace WaterSim.Studies.Models;

/// <summary>A value of <c>model.kind</c>.</summary>
internal interface IModelKind
{
    string Name { get; }

    /// <summary>Its keys, apart from <c>kind</c> and <c>parameters</c>.</summary>
    ObjectSchema Keys { get; }

    /// <summary>Its part of the report, if it has one.</summary>
    IModelSection? Section => null;

    /// <summary>
    /// Reports every fault, for every alternative. Returns a definition even then if the outputs' names are known,
    /// so that the question is checked too. Null only after reporting an error.
    /// </summary>
    ModelDefinition? Read(Section model, ModelContext context);
}
