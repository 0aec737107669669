using WaterSim.Studies.Plans;

namespace WaterSim.Cluster.Storage;

/// <summary>Stores one large thing that is written once.</summary>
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

/// <summary>A study's bundle or its answer; neither, if nothing has been stored.</summary>
[Immutable]
internal sealed record Document
{
    public StudyBundle? Bundle { get; init; }

    public StoredAnswer? Answer { get; init; }
}
