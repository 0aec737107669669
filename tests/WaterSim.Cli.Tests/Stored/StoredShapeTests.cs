using System.Text.Json.Serialization.Metadata;
using WaterSim.Cluster.Coordination;
using WaterSim.Cluster.Storage;
using WaterSim.Core.Storage;

namespace WaterSim.Cli.Tests.Stored;

/// <summary>
/// Keys in stored state are C# property names, and enums are numbers, so a rename or a reordering would lose users'
/// data. A procedure's own state is not listed: another release starts an unfinished study again.
/// </summary>
public sealed class StoredShapeTests
{
    [Fact]
    public void What_outlives_a_release_keeps_its_keys_and_numbers()
    {
        string[] released = File.ReadAllLines(
            Path.Combine(Repository.Root, "tests/WaterSim.Cli.Tests/Fixtures/stored-keys.txt")
        );

        string[] present =
        [
            .. Keys("study", typeof(StudyCheckpoint)),
            .. Keys("document", typeof(Document)),
            .. Keys("registry", typeof(StudyList)),
        ];

        Assert.NotEmpty(released);
        Assert.Empty(released.Except(present));
    }

    private static IEnumerable<string> Keys(string path, Type declared)
    {
        var type = Nullable.GetUnderlyingType(declared) ?? declared;
        if (type.IsEnum)
            return Enum.GetValues(type).Cast<object>().Select(value => $"{path} {value} = {(int)value}");

        var contract = StoredJson.Options.GetTypeInfo(type);
        return contract.Kind switch
        {
            JsonTypeInfoKind.Object => contract.Properties.SelectMany(property =>
                Keys($"{path}.{property.Name}", property.PropertyType)
            ),
            JsonTypeInfoKind.Enumerable or JsonTypeInfoKind.Dictionary => Keys($"{path}[]", contract.ElementType!),
            _ => [$"{path} {type.Name}"],
        };
    }
}
