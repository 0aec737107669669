using WaterSim.Core.Input;
using WaterSim.Hydrology.Adequacy;
using WaterSim.Hydrology.Fitting;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;
using WaterSim.Inflows.ModelFiles;

namespace WaterSim.Inflows.Fits;

/// <summary>A model fitted to a record, reviewed, and carrying its faults as warnings.</summary>
internal sealed record ReviewedFit(FlowModel Model, AdequacyReview Review)
{
    /// <exception cref="InputException">The record cannot support the model.</exception>
    public static ReviewedFit Of(FlowRecord record, FitOptions options, Location where)
    {
        var model = ModelFitter.Fit(record, options, where);
        if (model.ReasonToRefuse(new TraceOptions()) is { } refusal)
            throw new InputException(where, $"This model cannot be used: {refusal.Reason}", refusal.Fix);

        var review = new AdequacyReview(model, record);
        return new ReviewedFit(model with { Warnings = AdequacyWarnings.Of(review) }, review);
    }

    /// <summary>
    /// The model that some text of <see cref="ModelWriter"/> stands for, so that a fit gives the same flows whether or
    /// not it passed through a file.
    /// </summary>
    public static FlowModel ModelFromText(string text, FlowRecord record)
    {
        var diagnostics = new Diagnostics();
        var field = ModelFile.Parse("the fitted flow model", text, diagnostics);
        var reader = new ModelReader(ModelNumbers.Plain, record.Step, record);
        return reader.Read(field) ?? throw new InputException(diagnostics.All);
    }
}
