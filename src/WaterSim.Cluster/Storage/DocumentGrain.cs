namespace WaterSim.Cluster.Storage;

/// <summary>Keeps a <see cref="Document"/> in the grain store.</summary>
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
