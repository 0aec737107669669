namespace WaterSim.Studies.Plans;

/// <summary>Which release of WaterSim this is.</summary>
internal static class Release
{
    /// <summary>Results are the same, bit for bit, only within one release.</summary>
    public static string Version { get; } = typeof(Release).Assembly.GetName().Version!.ToString(3);

    /// <summary>The releases before this one, whose result folders users may still have.</summary>
    public static IReadOnlyList<string> Earlier { get; } = ["0.1.0"];
}
