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

    public async Task<StudyBundle> ReadBundleAsync()
    {
        var document = await Bundle.ReadAsync();
        return document.Bundle ?? throw Missing();
    }

    public async Task<StoredAnswer> ReadAnswerAsync()
    {
        var document = await Answer.ReadAsync();
        return document.Answer ?? throw Missing();
    }

    public Task DeleteAsync() => Task.WhenAll(Bundle.DeleteAsync(), Answer.DeleteAsync());

    private InputException Missing() => new(null, $"Study {study} is no longer stored.", "Submit it again.");
}
