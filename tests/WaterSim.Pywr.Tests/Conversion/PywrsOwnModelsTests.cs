using WaterSim.Core.Input;
using WaterSim.Pywr.Conversion;

namespace WaterSim.Pywr.Tests.Conversion;

/// <summary>Pywr's own models, against what Pywr computes for them.</summary>
public sealed class PywrsOwnModelsTests
{
    // The models that are more than a network, and the feature that each refusal must name.
    private static readonly Dictionary<string, string> Refused = new()
    {
        ["aggregated1"] = "AggregatedNode with \"factors\"",
        ["river2"] = "riversplit holds flows in a fixed ratio",
        ["river_split_with_gauge1"] = "RiverSplitWithGauge",
        ["rolling_virtual_storage"] = "RollingVirtualStorage",
        ["demand_saving_hdf"] = "HDF5",
        ["mean_flow_parameter"] = "rollingMeanFlownode",
    };

    [Fact]
    public void Each_matches_or_is_refused_with_the_feature_named()
    {
        string[][] index =
        [
            .. File.ReadLines(Repository.Shared("pywr/index.tsv")).Skip(1).Select(line => line.Split('\t')),
        ];

        Assert.NotEmpty(index);
        Assert.All(index, row =>
        {
            string model = Repository.Shared($"pywr/{row[0]}");
            if (row[1] == "other" && Refused.TryGetValue(Path.GetFileNameWithoutExtension(model), out string? feature))
                Assert.Contains(
                    feature,
                    Assert.Throws<InputException>(() => PywrConverter.Convert(model, "study.yaml")).Message
                );
            else
                Compare(
                    new Study(PywrConverter.Convert(model, "study.yaml").Plan),
                    Repository.Shared($"pywr/{row[3]}")
                );
        });
    }

    private static void Compare(Study study, string expectedFile)
    {
        string[][] rows = [.. File.ReadLines(expectedFile).Select(line => line.Split(','))];
        var series = study.Series();
        Assert.Equal(rows.Skip(1).Select(row => row[0]), study.Dates());
        foreach (var (column, name) in rows[0].Index().Skip(1))
        {
            double[] expected = [.. rows.Skip(1).Select(row => double.Parse(row[column]))];
            double scale = Math.Max(1e-3, expected.Max());
            Assert.Equal(expected, series[name], (a, b) => Math.Abs(a - b) <= 1e-6 * scale);
        }
    }
}
