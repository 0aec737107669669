using System.Text.Json;
using System.Text.Json.Nodes;
using WaterSim.Documents.Writing;
using WaterSim.Hydrology.Adequacy;
using WaterSim.Hydrology.Records;
using WaterSim.Inflows.ModelFiles;

namespace WaterSim.Inflows.Fits;

/// <summary>What <c>fit --json</c> prints: the model, and each site's diagnostics.</summary>
internal static class FitJson
{
    public static JsonObject Of(ReviewedFit fit)
    {
        var json = ModelWriter.ToJson(fit.Model, withRecord: false);
        var sites = json["sites"]!;
        var diagnostics = new JsonObject();
        foreach (var (index, site) in fit.Review.Sites.Index())
        {
            string name = site.Column.Name;
            AddArmaKeys(sites[name]!.AsObject(), site.Column);
            diagnostics[name] = JsonSerializer.SerializeToNode(DiagnosticsOf(fit.Review, index), ResultJson.Options);
        }

        json[ModelFile.DiagnosticsKey] = diagnostics;
        return json;
    }

    // Every kind of model has them, so that scripts can rely on them.
    private static void AddArmaKeys(JsonObject site, RecordColumn column)
    {
        site.TryAdd("mean", SeriesStatistics.Mean(column.Values));
        site.TryAdd("ar", new JsonArray());
        site.TryAdd("ma", new JsonArray());
        site.TryAdd("noise_sd", null);
        site.TryAdd("standard_errors", new JsonObject());
    }

    // The names of the properties, here and below, are the keys.
    private static object DiagnosticsOf(AdequacyReview review, int index)
    {
        var site = review.Sites[index];
        return new
        {
            site.Portmanteau,
            site.Trend,
            ChangePoint = site.Change is { } change ? ChangePointOf(change, review) : null,
            review.Traces,
            Statistics = review.ComparisonsAt(index).Select(comparison => StatisticOf(comparison, review)),
        };
    }

    private static object ChangePointOf(PettittTest change, AdequacyReview review) =>
        new
        {
            After = review.YearBefore(change),
            change.MeanBefore,
            change.MeanAfter,
            change.Probability,
        };

    private static object StatisticOf(StatisticComparison comparison, AdequacyReview review)
    {
        var statistic = comparison.Statistic;
        return new
        {
            Measure = statistic.Kind,
            Season = statistic.Season + 1,
            With = statistic.OtherSite is { } other ? review.Sites[other].Column.Name : null,
            comparison.Record,
            Model = comparison.Pooled,
            comparison.Low,
            comparison.Median,
            comparison.High,
            comparison.Rank,
        };
    }
}
