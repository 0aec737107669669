namespace WaterSim.Network.Tests.Simulation;

public sealed class CalendarTests
{
    [Theory]
    [InlineData("day")]
    [InlineData("week")]
    [InlineData("month")]
    [InlineData("year")]
    public void A_rate_fills_every_day_of_leap_and_common_years(string step)
    {
        var study = River($"step: {step}\nyears: 2\nstart: 2000-01-01", "1 m3/s");

        var byYear = study
            .Dates()
            .Zip(study.Series()["sea.delivered"])
            .GroupBy(row => row.First[..4], row => row.Second);
        Study.Close([31.6224, 31.536], byYear.Select(year => year.Sum()));
        study.Reports(("spill", (31.6224 + 31.536) / 2));
    }

    [Fact]
    public void February_has_its_true_length()
    {
        var study = River("step: day\nyears: 2\nstart: 2000-01-01", "1 m3/s");

        var februaries = study
            .Dates()
            .Zip(study.Series()["sea.delivered"])
            .Where(row => row.First[5..7] == "02")
            .GroupBy(row => row.First[..4], row => row.Second);
        Study.Close([2.5056, 2.4192], februaries.Select(month => month.Sum()));
    }

    [Fact]
    public void The_last_week_takes_the_days_that_are_left() =>
        River("step: week\nsteps: 3\nstart: 2000-12-16", "days").Shows("sea.delivered", 7, 9, 7);

    [Fact]
    public void Blocks_of_days_run_on_across_the_new_year() =>
        Assert.Equal(
            ["2000-12-24", "2000-12-31", "2001-01-07"],
            River("step: day\ndays_per_step: 7\nsteps: 3\nstart: 2000-12-24", "1").Dates()
        );

    [Theory]
    [InlineData(365, 2000, new double[] { 59, 59, 60 })]
    [InlineData(365, 2001, new double[] { 59, 60, 61 })]
    [InlineData(366, 2000, new double[] { 59, 60, 61 })]
    [InlineData(366, 2001, new double[] { 59, 61, 62 })]
    public void A_daily_profile_repeats_or_skips_29_February(int length, int year, double[] expected) =>
        River($"step: day\nsteps: 3\nstart: {year}-02-28", $"[{string.Join(", ", Enumerable.Range(1, length))}]")
            .Shows("sea.delivered", expected);

    private static Study River(string time, string flow) =>
        Study.Of(
            $$"""
            {{time}}
            unit: hm3
            nodes:
              river: {type: inflow, flow: {{flow}}}
              sea: {type: outlet}
            links: [{from: river, to: sea}]
            """
        );
}
