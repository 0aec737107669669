using WaterSim.Core.Models;
using WaterSim.Ecosystem.Accounts;
using WaterSim.Ecosystem.Actors;
using WaterSim.Ecosystem.Economies;
using WaterSim.Ecosystem.Water;

namespace WaterSim.Ecosystem.Simulation;

/// <summary>All the actors of a block of paths, passing their messages in a plain loop.</summary>
internal sealed class PathBlock
{
    private readonly Actor[] actors;
    private readonly Producer[] producers;
    private readonly Offer[][] offers;
    private readonly Cash[][] cash;

    public PathBlock(Economy economy, int maxPaths, Recording recording)
    {
        Authority = new Authority(economy, maxPaths, recording);
        producers = [.. economy.Firms.Select((_, i) => new Producer(economy, i, maxPaths, recording))];
        offers = new Offer[producers.Length][];
        cash = new Cash[producers.Length][];
        actors = [Authority, .. producers];
        Ledgers = Array.ConvertAll(actors, actor => actor.Ledger);
    }

    public Authority Authority { get; }

    /// <summary>By actor: the authority, and then the producers.</summary>
    public ActorLedger[] Ledgers { get; }

    /// <param name="saved">By actor; null to begin at the first step.</param>
    public void Start(ReadOnlySpan<Replica> replicas, byte[][]? saved = null)
    {
        Authority.Start(replicas);
        if (saved is null)
            return;
        for (int i = 0; i < actors.Length; i++)
            actors[i].Restore(saved[i]);
    }

    /// <summary>
    /// The "single simulation step" of Gaivoronski, "Stochastic optimization of simulation models: management of water
    /// resources under uncertainty": observe, distribute the water, find the equilibrium, and let each producer decide
    /// whether to expand.
    /// </summary>
    public void Step()
    {
        var conditions = Authority.Observe();
        for (int i = 0; i < producers.Length; i++)
            offers[i] = producers[i].Offer(conditions);
        var clearing = Authority.Clear(offers);
        for (int i = 0; i < producers.Length; i++)
            cash[i] = producers[i].Settle(clearing);
        Authority.Close(cash);
    }

    public byte[][] Save() => Array.ConvertAll(actors, actor => actor.Save());
}
