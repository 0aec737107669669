namespace WaterSim.Cli.Tests.Networks;

public sealed class NetworkCommandTests : IDisposable
{
    private const string Model = """
        {
          "timestepper": {"start": "2015-01-01", "end": "2015-01-03", "timestep": 1},
          "nodes": [
            {"name": "river", "type": "catchment", "flow": {"type": "dataframe", "url": "flows.csv", "index_col": 0, "dayfirst": true}},
            {"name": "sea", "type": "output"}
          ],
          "edges": [["river", "sea"]]
        }
        """;

    private readonly Workspace workspace = new();

    [Fact]
    public void An_imported_study_runs_from_its_own_folder_and_an_edited_one_is_not_replaced_unasked()
    {
        workspace.Write("old/flows.csv", "day,q\n01/01/2015,1.5\n02/01/2015,2.5\n03/01/2015,4\n");
        string[] import = ["import", "pywr", workspace.Write("old/model.json", Model), "--out", "new/basin.yaml"];

        workspace.Run(import).Succeeded();
        Directory.Delete(workspace.PathOf("old"), recursive: true);
        workspace.Run("run", "new/basin.yaml", "--out", "out").Succeeded();

        Assert.Contains("base,2,2015-01-02,0,2.5,2.5", workspace.Read("out/series.csv"));
        workspace.Write("old/model.json", Model.Replace("\"dataframe\"", "\"tablesarray\""));
        workspace.Run(import).Refused("model.json:4:", "HDF5");
        workspace.Write("old/model.json", Model.Replace("sea", "lake"));
        workspace.Write("old/flows.csv", "day,q\n01/01/2015,1\n02/01/2015,2\n03/01/2015,4\n");
        workspace.Run(import).Refused("--overwrite");
        Assert.Contains("sea", workspace.Read("new/basin.yaml"));
        workspace.Run([.. import, "--overwrite"]).Succeeded();
    }

    // Each is long enough to be compiled, and between them they use both solvers.
    [Theory(Explicit = true)]
    [InlineData("basins/loops.yaml", "DOTNET_EnableHWIntrinsic")]
    [InlineData("studies/bench-301.yaml", "DOTNET_EnableAVX2")]
    public void A_result_has_the_same_bytes_at_any_vector_width(string study, string feature)
    {
        string[] run =
        [
            "run",
            Repository.Data(study),
            "--json",
            "--set",
            "model.years=250",
            "--set",
            "simulate.replications=11",
        ];
        string wide = workspace.RunProcess([.. run, "--out", "wide"]).Succeeded().Output;

        workspace.Environment[feature] = "0";

        Assert.Equal(wide, workspace.RunProcess([.. run, "--out", "narrow"]).Succeeded().Output);
    }

    public void Dispose() => workspace.Dispose();
}
