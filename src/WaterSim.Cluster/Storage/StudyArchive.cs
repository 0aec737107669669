using WaterSim.Cluster.Coordination;
using WaterSim.Core.Input;
using WaterSim.Documents.Writing;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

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

/// <param name="Result">The text of <c>result.json</c>, so that its bytes are settled in one place.</param>
internal sealed record StoredAnswer(string Result, IReadOnlyList<TracedReplication> Traces, string Version)
{
    public static StoredAnswer Of(Conclusion conclusion) =>
        new(ResultJson.Write(conclusion.Result), conclusion.Traces, Release.Version);

    public RunRecord Record(StudyStatus status, StudyBundle bundle, double seconds) =>
        new(
            seconds,
            status.Effort.Seconds,
            status.Effort.Steps,
            status.Effort.Silos,
            Version,
            status.Id,
            StudyBundle.LeafOf(bundle.FileName),
            bundle.Settings
        );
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

[GrainType(Kind), CollectionAgeLimit(Minutes = 2)]
internal sealed class DocumentGrain([PersistentState("document")] IPersistentState<Document> stored)
    : Grain,
        IDocumentGrain
{
    private const string Kind = "document";

    public static IDocumentGrain Named(IGrainFactory grains, string name) =>
        grains.GetGrain<IDocumentGrain>(GrainId.Create(Kind, name));

    public Task<Document> ReadAsync() => Task.FromResult(stored.State);

    public async Task WriteAsync(Document document)
    {
        try
        {
            stored.State = document;
            await stored.WriteStateAsync();
        }
        catch (Exception exception) when (exception.GetBaseException() is not LocalStoreException)
        {
            // A write that timed out may have landed, and then this activation's tag is stale. A new one can try again.
            DeactivateOnIdle();
            throw new OrleansException(exception.Message);
        }
    }

    public Task DeleteAsync()
    {
        DeactivateOnIdle();
        return stored.ClearStateAsync();
    }
}
