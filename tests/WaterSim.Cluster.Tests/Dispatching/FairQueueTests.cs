using WaterSim.Cluster.Dispatching;

namespace WaterSim.Cluster.Tests.Dispatching;

/// <summary>An item's first letter is its study.</summary>
public sealed class FairQueueTests
{
    private readonly FairQueue<string> queue = new();

    [Fact]
    public void Studies_take_turns_and_each_keeps_its_own_order()
    {
        Add("a1", "a2", "a3", "a4", "b1", "c1", "c2");

        Assert.Equal(["a1", "b1", "c1", "a2", "c2", "a3", "a4"], Take(7));
    }

    [Fact]
    public void A_latecomer_waits_for_one_item_of_each_other_study()
    {
        Add("a1", "a2", "a3", "b1", "b2", "b3");
        Take(1);

        Add("c1");

        Assert.Equal(["b1", "a2", "c1"], Take(3));
    }

    [Fact]
    public void A_study_that_ran_dry_joins_again_at_the_back_with_one_turn()
    {
        Add("a1", "b1", "b2");
        Take(1);

        Add("a2", "a3");

        Assert.Equal(["b1", "a2", "b2", "a3"], Take(4));
    }

    [Fact]
    public void It_counts_its_items_and_gives_nothing_when_empty()
    {
        Add("a1", "a2", "b1");
        Assert.Equal(3, queue.Count);

        Take(3);

        Assert.False(queue.TryDequeue(out _));
        Assert.Equal(0, queue.Count);
    }

    private void Add(params string[] items)
    {
        foreach (string item in items)
            queue.Enqueue(item[..1], item);
    }

    private List<string> Take(int count)
    {
        List<string> taken = [];
        while (taken.Count < count && queue.TryDequeue(out string? item))
            taken.Add(item);
        return taken;
    }
}
