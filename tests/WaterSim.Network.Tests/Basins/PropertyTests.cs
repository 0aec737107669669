namespace WaterSim.Network.Tests.Basins;

public sealed class PropertyTests
{
    private const int Basins = 300;

    private static readonly string[] Gains = ["inflow", "drawn", "rain", "returned"];
    private static readonly string[] Uses = ["delivered", "spill", "evaporation", "losses", "storage_change"];

    [Fact]
    public void Random_basins_conserve_water_keep_their_bounds_and_ignore_the_order_of_the_file() =>
        Assert.All(Enumerable.Range(0, Basins), seed =>
        {
            var basin = new RandomBasin(seed);
            var study = Study.Of(basin.ToYaml());
            var shuffled = Study.Of(basin.ToYaml(new Random(seed)));
            var outputs = study.Outputs();
            var series = study.Series();

            double gained = Total(outputs, Gains);
            Assert.Equal(gained, Total(outputs, Uses), 1e-9 * gained);
            CheckJunctions(basin, series);
            CheckBounds(basin, series);
            Assert.Equal(outputs, shuffled.Outputs());
            Assert.Equal(series, shuffled.Series());
        });

    [Fact]
    public void Random_basins_give_the_same_bits_interpreted_alone_and_compiled_in_lanes() =>
        Assert.All(Enumerable.Range(Basins, Basins / 4), seed =>
        {
            var study = Study.Of(new RandomBasin(seed).ToYaml());
            var info = study.Plan.Model.Info;
            var run = study.Plan.Model.CreateRun();
            double[] alone = [.. study.Outputs().Values];
            double[] together = new double[11 * info.Outputs.Count];

            study.Compile();
            run.Replicate(info, [.. Enumerable.Range(0, 11).Select(i => study.Replica(0, 10 - i))], together);

            Assert.Equal(alone, together[^info.Outputs.Count..]);
        });

    private static double Total(Dictionary<string, double> outputs, string[] entries) =>
        entries.Sum(entry => outputs.GetValueOrDefault($"water_balance.{entry}"));

    private static void CheckJunctions(RandomBasin basin, Dictionary<string, double[]> series)
    {
        var fedByPlainLinks = basin
            .Junctions.Except(basin.ReturnedTo)
            .Where(name => basin.Links.All(link => link.To != name || link.IsPlain));
        foreach (string name in fedByPlainLinks)
            Study.Close(Flow(link => link.To == name), Flow(link => link.From == name));

        IEnumerable<double> Flow(Func<(string Name, string From, string To, bool IsPlain), bool> picks) =>
            series["cost"].Select((_, t) => basin.Links.Where(picks).Sum(link => series[$"{link.Name}.flow"][t]));
    }

    private static void CheckBounds(RandomBasin basin, Dictionary<string, double[]> series)
    {
        foreach (var (column, values) in series)
            Assert.True(
                values.Min() >= 0 && values.Max() <= basin.Capacities.GetValueOrDefault(column, 1e9) * (1 + 1e-12),
                $"{column} runs from {values.Min()} to {values.Max()}."
            );
        foreach (var (name, demand) in basin.Demands)
            Study.Close(series[$"{name}.deficit"].Select(deficit => demand - deficit), series[$"{name}.delivered"]);
    }
}
