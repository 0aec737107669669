using WaterSim.Hydrology.Generation;
using WaterSim.Network.Reading;
using WaterSim.Studies.Plans;

namespace WaterSim.Inflows.Tests;

/// <summary>A temporary folder for a study and its records.</summary>
internal sealed class StudyFolder : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("watersim-").FullName;

    public static IFlowSource Flows(Plan plan) => ((NetworkDefinition)plan.Definition).Flows!;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    public string Write(string name, string text)
    {
        string path = Path.Combine(folder, name);
        File.WriteAllText(path, text);
        return path;
    }

    public Plan Load(string study, params string[] settings) =>
        Registry.Reader.Load(Write("study.yaml", study), settings);
}
