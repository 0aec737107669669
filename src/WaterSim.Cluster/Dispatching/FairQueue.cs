using System.Diagnostics.CodeAnalysis;

namespace WaterSim.Cluster.Dispatching;

/// <summary>
/// Serves studies in turn, and each study's items in order, so that a small study is never stuck behind a large one.
/// Not thread-safe.
/// </summary>
internal sealed class FairQueue<T>
{
    private readonly Dictionary<string, Queue<T>> items = [];
    private readonly Queue<string> turns = new();

    public int Count { get; private set; }

    public void Enqueue(string study, T item)
    {
        if (!items.TryGetValue(study, out var queue))
        {
            queue = new Queue<T>();
            items[study] = queue;
            turns.Enqueue(study);
        }

        queue.Enqueue(item);
        Count++;
    }

    public bool TryDequeue([MaybeNullWhen(false)] out T item)
    {
        item = default;
        if (!turns.TryDequeue(out string? study))
            return false;

        item = items[study].Dequeue();
        Count--;
        if (items[study].Count > 0)
            turns.Enqueue(study);
        else
            items.Remove(study);
        return true;
    }
}
