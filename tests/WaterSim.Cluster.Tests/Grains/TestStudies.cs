using WaterSim.Documents.Writing;
using WaterSim.Studies.Plans;

namespace WaterSim.Cluster.Tests.Grains;

internal static class TestStudies
{
    public static Plan Load(string study, params string[] settings) =>
        Registry.Reader.Load(Repository.Data($"studies/{study}.yaml"), settings);

    /// <summary>The text of <c>result.json</c>, worked out on one thread with no grains.</summary>
    public static string PlainLoop(Plan plan) => ResultJson.Write(plan.Answer());
}
