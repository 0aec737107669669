using System.Text;
using WaterSim.Core.Input;
using WaterSim.Ecosystem.Accounts;
using WaterSim.Experiments.Procedures;

namespace WaterSim.Ecosystem.Actors;

/// <summary>
/// The authority or a producer, with its own state on every path of a block. A path's numbers never depend on the other
/// paths.
/// </summary>
internal abstract class Actor(ActorLedger ledger)
{
    // A block's state is large and is saved often, so each thread keeps its buffer.
    [ThreadStatic]
    private static MemoryStream? buffer;

    public ActorLedger Ledger => ledger;

    /// <summary>The state between two steps.</summary>
    public byte[] Save()
    {
        buffer ??= new MemoryStream();
        buffer.SetLength(0);
        using var writer = new BinaryWriter(buffer, Encoding.UTF8, leaveOpen: true);
        ledger.Save(writer);
        SaveState(writer);
        return buffer.ToArray();
    }

    public void Restore(byte[] saved)
    {
        using var reader = new BinaryReader(new MemoryStream(saved));
        ledger.Restore(reader);
        RestoreState(reader);
    }

    protected abstract void SaveState(BinaryWriter writer);

    protected abstract void RestoreState(BinaryReader reader);

    /// <summary>Does something on every path, and lays a fault on the path where it arose.</summary>
    /// <param name="state">
    /// Passed to <paramref name="act"/>, so that it need capture nothing and allocate nothing.
    /// </param>
    /// <exception cref="ReplicationException">One of the study's numbers was out of bounds.</exception>
    protected static void OnEachPath<T>(Conditions conditions, T state, Action<T, int> act)
    {
        int path = 0;
        try
        {
            for (; path < conditions.Paths; path++)
                act(state, path);
        }
        catch (InputException fault)
        {
            throw new ReplicationException(conditions.Replicas[path], fault);
        }
    }
}
