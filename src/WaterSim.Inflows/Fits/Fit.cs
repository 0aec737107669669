using System.Text.Json;
using System.Text.Json.Nodes;
using WaterSim.Core.Input;
using WaterSim.Documents.Writing;
using WaterSim.Hydrology.Adequacy;
using WaterSim.Hydrology.Fitting;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;
using WaterSim.Inflows.ModelFiles;

namespace WaterSim.Inflows.Fits;

/// <summary>A model fitted to a record, reviewed, and carrying its faults as warnings.</summary>
internal sealed record Fit(FlowModel Model, AdequacyReview Review)
{
    /// <summary>The key by which a <see cref="Report"/> is told from a plain model.</summary>
    public const string DiagnosticsKey = "diagnostics";

    /// <exception cref="InputException">The record cannot support the model.</exception>
    public static Fit Of(FlowRecord record, FitOptions options, Location where)
    {
        var model = Fitter.Fit(record, options, where);
        if (model.Objection(new TraceOptions()) is var (message, fix))
            throw new InputException(where, $"This model cannot be used: {message}", fix);
        var review = new AdequacyReview(model, record);
        return new Fit(model with { Warnings = AdequacyWarnings.Warnings(review) }, review);
    }

    /// <summary>
    /// The model that some text of <see cref="ModelWriter"/> stands for, so that a fit gives the same flows whether or
    /// not it passed through a file.
    /// </summary>
    public static FlowModel Restore(string text, FlowRecord record)
    {
        var diagnostics = new Diagnostics();
        var field = ModelReader.Parse("the fitted flow model", text, diagnostics);
        return new ModelReader(ModelNumbers.Plain, record.Step, record).Read(field)
            ?? throw new InputException(diagnostics.All);
    }

    /// <summary>
    /// The model and its diagnostics. Every kind of model has the keys of ARMA, so that scripts can rely on them.
    /// </summary>
    public JsonObject Report()
    {
        var report = ModelWriter.Tree(Model, withRecord: false);
        var diagnostics = new JsonObject();
        foreach (var (s, site) in Review.Sites.Index())
        {
            var keys = report["sites"]![site.Column.Name]!.AsObject();
            keys.TryAdd("mean", SeriesStatistics.Mean(site.Column.Values));
            keys.TryAdd("ar", new JsonArray());
            keys.TryAdd("ma", new JsonArray());
            keys.TryAdd("noise_sd", null);
            keys.TryAdd("standard_errors", new JsonObject());
            diagnostics[site.Column.Name] = JsonSerializer.SerializeToNode(Diagnose(s, site), ResultJson.Options);
        }

        report[DiagnosticsKey] = diagnostics;
        return report;
    }

    private object Diagnose(int index, SiteReview site) =>
        new
        {
            Portmanteau = site.Residuals,
            site.Trend,
            ChangePoint = site.Change is { } change
                ? new
                {
                    After = Review.Profile.Years[change.Last].Year,
                    change.MeanBefore,
                    change.MeanAfter,
                    change.Probability,
                }
                : null,
            Review.Traces,
            Statistics = Review
                .Comparisons.Where(c => c.Statistic.Site == index)
                .Select(c => new
                {
                    c.Statistic.Measure,
                    Season = c.Statistic.Season + 1,
                    With = c.Statistic.Other is { } other ? Review.Sites[other].Column.Name : null,
                    c.Record,
                    Model = c.Pooled,
                    c.Low,
                    c.Median,
                    c.High,
                    c.Rank,
                }),
        };
}
