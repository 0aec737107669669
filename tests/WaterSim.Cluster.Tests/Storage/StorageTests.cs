using Microsoft.Data.Sqlite;
using Orleans.Storage;
using WaterSim.Cluster.Coordination;
using WaterSim.Cluster.Storage;
using WaterSim.Core.Input;

namespace WaterSim.Cluster.Tests.Storage;

public sealed class StorageTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("watersim-");

    private string Database => Path.Combine(folder.FullName, "state.db");

    [Fact]
    public async Task The_second_of_two_activations_to_write_loses()
    {
        using var store = new SqliteGrainStorage();
        store.Open(Database, null);
        var id = GrainId.Create("registry", "x'); DROP TABLE grains; --");
        GrainState<StudyList> first = new(new() { Studies = ["a"] });
        GrainState<StudyList> second = new(new() { Studies = ["b"] });

        await store.WriteStateAsync("state", id, first);
        await Assert.ThrowsAsync<InconsistentStateException>(() => store.WriteStateAsync("state", id, second));
        await store.ReadStateAsync("state", id, second);
        Assert.Equal(["a"], second.State!.Studies);
    }

    [Fact]
    public void A_database_of_a_later_format_is_refused_and_left_untouched()
    {
        using (var later = new SqliteConnection($"Data Source={Database};Pooling=false"))
        {
            later.Open();
            using var command = new SqliteCommand($"PRAGMA user_version = {StateFormat.Current + 1}", later);
            command.ExecuteNonQuery();
        }

        byte[] before = File.ReadAllBytes(Database);
        using (var store = new SqliteGrainStorage())
        {
            var refusal = Assert.Throws<InputException>(() => store.Open(Database, () => File.Delete(Database)));
            Assert.Contains("later WaterSim", refusal.Message);
        }

        Assert.Equal(before, File.ReadAllBytes(Database));
    }

    [Fact]
    public void A_record_of_a_later_format_is_refused_before_it_is_interpreted() =>
        Assert.Throws<InputException>(() =>
            new StateFormat().Deserialize<StudyList>(new BinaryData("""{"Format": 2, "State": 7}"""))
        );

    public void Dispose() => folder.Delete(recursive: true);
}
