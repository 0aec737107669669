namespace WaterSim.Core.Storage;

/// <summary>
/// Names a subclass in checkpoints and messages. The name, and the names of its properties, never change once released.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
internal sealed class StoredAttribute(string name) : Attribute
{
    public string Name { get; } = name;
}
