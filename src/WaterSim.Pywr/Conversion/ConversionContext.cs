using WaterSim.Core.Input;
using WaterSim.Pywr.Reading;
using WaterSim.Pywr.Writing;

namespace WaterSim.Pywr.Conversion;

/// <summary>What every part of a conversion shares: the model that is read, and the study that is written.</summary>
internal sealed class ConversionContext
{
    public ConversionContext(string path)
    {
        Document = new PywrDocument(path, Diagnostics);
        var timestepper = new PywrItem(Document.Root.Need("timestepper"), "The timestepper");
        Steps = PywrSteps.Read(timestepper);
        timestepper.RefuseUnreadKeys();
        Series = new StepSeries(Steps);
    }

    public Diagnostics Diagnostics { get; } = new();

    public PywrDocument Document { get; }

    public PywrSteps Steps { get; }

    public StudyDraft Draft { get; } = new();

    public StepSeries Series { get; }
}
