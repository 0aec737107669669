using WaterSim.Core.Input;
using WaterSim.Studies.Plans;

namespace WaterSim.Cluster.Storage;

/// <summary>
/// A study's large parts, which are written once: what was submitted, and the answer. They are kept apart from its
/// checkpoints.
/// </summary>
internal sealed class StudyArchive(IGrainFactory grains, string study)
{
    private IDocumentGrain Bundle => DocumentGrain.Named(grains, $"{study}/bundle");

    private IDocumentGrain Answer => DocumentGrain.Named(grains, $"{study}/answer");

    public Task WriteBundleAsync(StudyBundle bundle) => Bundle.WriteAsync(new Document { Bundle = bundle });

    public Task WriteAnswerAsync(StoredAnswer answer) => Answer.WriteAsync(new Document { Answer = answer });

    public async Task<StudyBundle> ReadBundleAsync() => (await Bundle.ReadAsync()).Bundle ?? throw Missing();

    public async Task<StoredAnswer> ReadAnswerAsync() => (await Answer.ReadAsync()).Answer ?? throw Missing();

    public Task DeleteAsync() => Task.WhenAll(Bundle.DeleteAsync(), Answer.DeleteAsync());

    private InputException Missing() => new(null, $"Study {study} is no longer stored.", "Submit it again.");
}

[Immutable]
internal sealed record Document
{
    public StudyBundle? Bundle { get; init; }

    public StoredAnswer? Answer { get; init; }
}

[Alias("document")]
internal interface IDocumentGrain : IGrainWithStringKey
{
    [Alias("read")]
    Task<Document> ReadAsync();

    [Alias("write")]
    Task WriteAsync(Document document);

    [Alias("delete")]
    Task DeleteAsync();
}
