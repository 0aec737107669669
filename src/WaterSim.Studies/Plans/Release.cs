namespace WaterSim.Studies.Plans;

internal static class Release
{
    /// <summary>Results are the same, bit for bit, only within one release.</summary>
    public static string Version { get; } = typeof(Release).Assembly.GetName().Version!.ToString(3);
}
