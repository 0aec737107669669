using System.Runtime.CompilerServices;

namespace WaterSim.Cluster.Workers;

/// <summary>For waits in which a time-out or a fault is no error.</summary>
internal static class TaskEndings
{
    /// <summary>Awaits a task's end without throwing, and goes on in the caller's scheduler, as a grain must.</summary>
    public static ConfiguredTaskAwaitable EndingInAnyWay(this Task task) =>
        task.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
}
