using WaterSim.Studies.Documents;

namespace WaterSim.Studies.Models;

/// <summary>A value of <c>model.kind</c>. Every implementation in this project is found by reflection.</summary>
internal interface IModelKind
{
    string Name { get; }

    /// <summary>Its keys, apart from <c>kind</c> and <c>parameters</c>.</summary>
    ObjectSchema Form { get; }

    /// <summary>
    /// Reports every fault, for every alternative. Returns a definition even then if the outputs' names are known,
    /// so that the question is checked too. Null only after reporting an error.
    /// </summary>
    ModelDefinition? Read(Section model, ModelContext context);
}
