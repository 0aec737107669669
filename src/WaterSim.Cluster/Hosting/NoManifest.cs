using Orleans.Metadata;

namespace WaterSim.Cluster.Hosting;

/// <summary>
/// Answers a client's request for the cluster's list of grain types, which it does not need: it names the type of each
/// grain that it calls. That request is the one call that Orleans addresses to the gateway itself, so it is lost
/// through a forwarded port. A test pins this.
/// </summary>
internal sealed class NoManifest : IOutgoingGrainCallFilter
{
    public Task Invoke(IOutgoingGrainCallContext context)
    {
        if (context.InterfaceMethod.ReturnType != typeof(ValueTask<ClusterManifestUpdate>))
            return context.Invoke();
        context.Result = new ClusterManifestUpdate(new MajorMinorVersion(1, 0), [], includesAllActiveServers: true);
        return Task.CompletedTask;
    }
}
