namespace WaterSim.Cli.Tests.Recorded;

/// <summary>No change alters a result unnoticed. One that is meant to must also raise the version.</summary>
public sealed class RecordedStudyTests
{
    public static TheoryData<string> Studies =>
        [
            .. Directory
                .GetFiles(Repository.Data("studies"), "*.yaml")
                .Select(path => Path.GetFileNameWithoutExtension(path))
                .Order(StringComparer.Ordinal),
        ];

    [Theory(Explicit = true), MemberData(nameof(Studies))]
    public async Task A_study_gives_its_recorded_result(string name)
    {
        using var here = new Workspace();

        here.RunProcess("run", Repository.Data($"studies/{name}.yaml"), "--out", "result").Succeeded();

        await RecordedResult.VerifyAsync($"study-{name}", here.PathOf("result"));
    }
}
