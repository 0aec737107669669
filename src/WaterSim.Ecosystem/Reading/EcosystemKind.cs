using WaterSim.Documents.Fields;
using WaterSim.Studies.Models;

namespace WaterSim.Ecosystem.Reading;

/// <summary><c>kind: ecosystem</c>: producers who compete in markets, for water that an authority shares out.</summary>
internal sealed class EcosystemKind : IModelKind
{
    public string Name => "ecosystem";

    public ObjectSchema Keys => EcosystemSchemas.Model;

    public ModelDefinition Read(Section model, ModelContext context) => new EcosystemReader(model, context).Read();
}
