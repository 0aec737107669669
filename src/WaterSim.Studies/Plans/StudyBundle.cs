namespace WaterSim.Studies.Plans;

/// <summary>Everything that a silo needs to rebuild a plan without touching a disk.</summary>
/// <param name="FileName">The study's file, as the user named it.</param>
/// <param name="Settings">Each <c>--set</c>, in order.</param>
/// <param name="Files">The files that it names, by the path written in it.</param>
/// <param name="Derived">What was worked out from those files once, such as fitted models.</param>
internal sealed record StudyBundle(
    string FileName,
    string Text,
    IReadOnlyList<string> Settings,
    IReadOnlyDictionary<string, byte[]> Files,
    IReadOnlyDictionary<string, string> Derived
)
{
    /// <summary>
    /// A file's name without its folder. The study may come from a system with the other kind of slash.
    /// </summary>
    public static string LeafOf(string path) => path[(path.LastIndexOfAny(['/', '\\']) + 1)..];
}
