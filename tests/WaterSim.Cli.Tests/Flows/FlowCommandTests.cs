namespace WaterSim.Cli.Tests.Flows;

public sealed class FlowCommandTests : IDisposable
{
    private static readonly string Nile = Repository.Data("studies/nile.csv");

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void Inspect_says_how_a_record_was_read()
    {
        var read = workspace
            .Run("inspect", workspace.Write("r.csv", "year,flow\n2001,10\n2002,-999999\n2003,Ice\n2004,20\n"), "--json")
            .Json;

        var site = read.GetProperty("sites")[0];
        Assert.Equal(
            ["year", "2001-01-01", "2004-01-01"],
            ((string[])["step", "start", "end"]).Select(key => read.GetProperty(key).GetString())
        );
        Assert.Equal(
            ["\"flow\"", "null", "2", "2", "15"],
            ((string[])["name", "unit", "count", "missing", "mean"]).Select(key => site.GetProperty(key).GetRawText())
        );
    }

    [Fact]
    public void Generate_gives_the_same_flows_from_a_record_and_from_its_model()
    {
        var site = workspace
            .Run("fit", Nile, "--json", "--out", "model.yaml", "--report", "fit.html")
            .Json.GetProperty("sites")
            .GetProperty("flow");
        workspace.Run("generate", Nile, "--years", "3", "--traces", "2", "--out", "a.csv").Succeeded();
        string flows = workspace
            .RunProcess("generate", "model.yaml", "--years", "3", "--traces", "2", "--out", "-")
            .Succeeded()
            .Output;

        Assert.Equal(-0.5177, site.GetProperty("ma")[0].GetDouble(), 0.002);
        Assert.Contains("after 1898", workspace.Read("fit.html"));
        Assert.Equal(workspace.Read("a.csv"), flows);
        Assert.Matches(@"^trace,date,flow\n(1,197\d-01-01,[\d.]+\n){3}(2,197\d-01-01,[\d.]+\n){3}$", flows);
    }

    [Fact]
    public void Negative_flows_are_never_written_silently()
    {
        string model = workspace.Write("model.yaml", "{kind: arma, sites: {a: {mean: 0, noise_sd: 1}}}");

        Assert.Contains("are negative", workspace.Run("generate", model, "--out", "flows.csv").Succeeded().Error);
    }

    [Fact]
    public void A_record_is_never_overwritten()
    {
        string record = workspace.Write("nile.csv", File.ReadAllText(Nile));

        workspace.Run("generate", record, "--out", "./nile.csv").Refused("would destroy");
        workspace.Run("inspect", record, "--out", "nile.csv/copy.csv").Refused("cannot be written");
        Assert.Equal(File.ReadAllText(Nile), workspace.Read(record));
    }
}
