using WaterSim.Core.Input;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Quantities;
using WaterSim.Hydrology.Records;
using WaterSim.Inflows.ModelFiles;
using WaterSim.Studies.Plans;
using static WaterSim.Inflows.Tests.StudyFolder;

namespace WaterSim.Inflows.Tests.Reading;

public sealed class QuantityTests : IDisposable
{
    private const string Replay = "record: weather.csv, generator: historical";

    private readonly StudyFolder folder = new();

    public static TheoryData<string> StepLengths =>
        ["step: day", "step: day, days_per_step: 5", "step: week", "step: month", "step: year"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("flow (m3/s)", "flow", true)]
    [InlineData("Price River at Woodside", "flow", true)]
    [InlineData("Wind River", "flow", true)]
    [InlineData("demand (ML)", "flow", false)]
    [InlineData("evaporation (hm3)", "flow", false)]
    [InlineData("runoff (mm)", "depth", true)]
    [InlineData("evaporation (mm)", "depth", false)]
    [InlineData("rain", "depth", false)]
    [InlineData("prcp_in", "depth", false)]
    [InlineData("P (mm)", "depth", false)]
    [InlineData("ET0 [mm d-1]", "depth", false)]
    [InlineData("Niederschlag", "depth", false)]
    [InlineData("hauteur de pluie (mm)", "depth", false)]
    [InlineData("cumulative rain (mm)", "level", false)]
    [InlineData("evaporation factor", "level", false)]
    [InlineData("snow depth (cm)", "level", false)]
    [InlineData("stage (mm)", "level", false)]
    [InlineData("storage (hm3)", "level", false)]
    [InlineData("temperature (C)", "level", false)]
    [InlineData("T (C)", "level", false)]
    [InlineData("price", "level", false)]
    [InlineData("power (EUR/MWh)", "level", false)]
    public void A_heading_says_what_its_column_measures(string heading, string kind, bool followsClimate)
    {
        var record = Rivers.Read($"year,inflow,{heading}\n2001,9,1.5\n2002,2,2.5\n2003,7,4.5\n");

        var quantity = record.Columns[1].Quantity;

        Assert.Equal((kind, followsClimate), (quantity.KindName, quantity.FollowsClimate));
    }

    // 2 mm a day over 10 km2, for 365 days.
    [Theory]
    [MemberData(nameof(StepLengths))]
    public void A_lake_loses_the_same_depth_at_every_step_length(string step)
    {
        foreach (string heading in (string[])["evaporation (mm)", "evaporation (mm/day)"])
        {
            WriteDays($"flow (hm3),{heading}", "1,2");
            var plan = folder.Load(
                $$$"""
                model: {
                  kind: network, {{{step}}}, years: 1, unit: hm3, inflows: { {{{Replay}}} },
                  nodes: {
                    river: {type: inflow, flow: "[flow (hm3)]"},
                    lake: {type: reservoir, capacity: 100, value: 1, evaporation_depth: "[{{{heading}}}]",
                      geometry: {volume: [0, 100], area: [10, 10]}},
                    sea: {type: outlet}},
                  links: [{from: river, to: lake}, {from: lake, to: sea}]}
                simulate: {replications: 1}
                """
            );

            Assert.Equal(7.3, 365 - Mean(plan, "spill"), 1e-9);
        }
    }

    [Theory]
    [MemberData(nameof(StepLengths))]
    public void A_level_is_the_same_in_a_step_of_any_length(string step)
    {
        WriteDays("flow,temperature (C),price", "1,10,4");

        // The lake never holds more than the two together.
        var plan = folder.Load(
            $$$"""
            model: {
              kind: network, {{{step}}}, years: 1, unit: hm3, inflows: { {{{Replay}}}, unit: m3/s},
              nodes: {
                river: {type: inflow, flow: 1000},
                lake: {type: reservoir, capacity: "[temperature (C)] + price", initial: 0, value: 1},
                sea: {type: outlet}},
              links: [{from: river, to: lake}, {from: lake, to: sea}]}
            simulate: {replications: 1}
            """
        );

        Assert.Equal(14, Mean(plan, "lake.storage"), 1e-9);
    }

    [Theory]
    [InlineData("flow", 31 * 0.002)]
    [InlineData("depth", 31 * 2)]
    [InlineData("level", 2)]
    public void A_study_can_say_what_a_column_is(string kind, double january)
    {
        WriteDays("flow,stage", "1,2");

        Assert.Equal(january, FirstSteps($"{Replay}, unit: ML, kinds: {{stage: {kind}}}", "stage")[0][0], 1e-12);
    }

    [Fact]
    public void A_kind_for_no_column_is_refused()
    {
        WriteDays("flow,stage", "1,2");

        var error = Assert.Throws<InputException>(() => Study($"{Replay}, kinds: {{stag: level}}", "flow"));

        Assert.Contains("Did you mean \"stage\"", error.Message);
    }

    [Theory]
    [InlineData("", 15.5, 62, 93)]
    [InlineData(", sites: [flow, rain]", 15.5, 31, 93)]
    public void The_climate_changes_rivers_unless_it_names_others(string sites, double flow, double rain, double use)
    {
        WriteDays("flow,rain,demand", "1,2,3");

        var january = FirstSteps($"{Replay}, climate: {{mean: 0.5{sites}}}", "flow + rain + demand");

        Assert.Equal([flow, rain, use], january.Select(column => column[0]));
    }

    [Fact]
    public void The_climate_changes_rain_only_in_a_record_with_no_river()
    {
        const string Dry = $"{Replay}, climate: {{mean: 0.5}}";

        WriteDays("rain", "2");
        Assert.Equal(31, FirstSteps(Dry, "rain")[0][0]);

        WriteDays("flow,rain", "1,2");
        Assert.Equal(62, FirstSteps(Dry, "rain")[0][0]);
        Assert.Contains("changes nothing", Assert.Single(Study(Dry, "rain").Warnings).Message);
    }

    [Theory]
    [MemberData(nameof(StepLengths))]
    public void Rates_by_the_month_or_year_follow_the_calendar(string step)
    {
        foreach (string unit in (string[])["hm3/year", "hm3/month"])
        {
            WriteDays("flow", unit == "hm3/year" ? "12" : "1");

            Assert.Equal(12, Mean(Study($"{Replay}, unit: {unit}", "flow", step), "spill"), 1e-9);
        }
    }

    [Fact]
    public void A_source_says_which_columns_it_has_converted()
    {
        WriteDays("flow (m3/s),inflow,storage (ML),rain (mm/day)", "1,2,3,4");

        var plan = Study(Replay, "[flow (m3/s)] + inflow + [storage (ML)] + [rain (mm/day)]");

        Assert.Equal(
            [
                (QuantityKind.Flow, "m3/s", true),
                (QuantityKind.Flow, null, false),
                (QuantityKind.Level, "ML", false),
                (QuantityKind.Depth, null, true),
            ],
            Flows(plan).Columns.Select(column => (column.Quantity.Kind, column.Unit?.Name, column.IsConverted))
        );
    }

    [Fact]
    public void Hourly_rain_adds_up_to_the_day_and_a_temperature_does_not()
    {
        var hours = Enumerable.Range(0, 24 * 5).Select(hour => new DateTime(2001, 1, 1).AddHours(hour));
        string rows = string.Concat(hours.Select(hour => $"{hour:yyyy-MM-dd HH:mm},3,0.5,10\n"));

        var record = Rivers.Read("time,flow,gauge,temperature\n,m3/s,mm,degC\n" + rows);

        Assert.Equal([3, 12, 10], record.Columns.Select(column => column.Values[0]));
    }

    [Theory]
    [InlineData("day")]
    [InlineData("month")]
    [InlineData("year")]
    public void A_generated_temperature_goes_below_zero_as_the_record_does(string step)
    {
        var weather = Rivers
            .Stated(
                """
                kind: arma
                step: day
                sites:
                  flow: {mean: 1, noise_sd: 0.2, ar: [0.9], transform: log}
                  temperature: {mean: -2, noise_sd: 2, ar: [0.9]}
                """
            )
            .Synthetic(16 * 365);
        string Row(int t) => $"{weather.Calendar[t]},{weather.Columns[0].Values[t]},{weather.Columns[1].Values[t]}\n";
        folder.Write(
            "weather.csv",
            "date,flow,temperature\n" + string.Concat(Enumerable.Range(0, weather.Length).Select(Row))
        );

        var plan = Study("record: weather.csv", "flow + 0 * temperature", $"step: {step}");
        var years = Flows(plan).Traces(1000, Flows(plan).Step.Seasons());

        // A year's mean has a standard deviation of about 1.1, so this is four standard errors.
        Assert.Equal(weather.Columns[1].Values.Average(), years.Average(year => year[1].Average()), 0.14);
        Assert.DoesNotContain(plan.Warnings, warning => warning.Message.Contains("negative"));
    }

    [Fact]
    public void A_model_file_keeps_each_kind()
    {
        string rows = string.Concat(
            Enumerable.Range(0, 30).Select(t => $"{1950 + t},{10 + (t * 7 % 11)},{9 + (t * 5 % 7)},{8 + (t % 3)}\n")
        );
        var kinds = new Dictionary<string, QuantityKind> { ["stage"] = QuantityKind.Flow, ["b"] = QuantityKind.Level };
        var record = Rivers.Read("year,stage,b,c\n,,,mm/day\n" + rows, new() { Kinds = kinds });

        string text = ModelYaml.Write(ModelWriter.ToJson(record.Fitted(new()), withRecord: true));

        Assert.Equal("mm/day", $"{record.Columns[2].Quantity.DepthUnit}");
        Assert.Equal(
            record.Columns.Select(column => column.Quantity),
            Rivers.Stated(text).Sites.Select(site => site.Quantity)
        );
    }

    [Fact]
    public void A_gap_in_a_level_is_not_filled_with_zero()
    {
        var record = Rivers.Read("year,flow,stage\n2001,1,10\n2002,,\n2003,1,20\n2004,1,20\n");

        var filled = new RecordSelection { Fill = FillMethod.Zero, Step = TimeStep.Year }.Apply(record, Rivers.Nowhere);

        Assert.Equal([0, 15], filled.Columns.Select(column => column.Values[1]));
    }

    private static double Mean(Plan plan, string output) => plan.Answer().Alternatives[0].Outputs[output].Mean;

    // Every day of 2001.
    private void WriteDays(string headings, string values)
    {
        var rows = Enumerable.Range(0, 365).Select(day => $"{new DateOnly(2001, 1, 1).AddDays(day):O},{values}\n");
        folder.Write("weather.csv", $"date,{headings}\n" + string.Concat(rows));
    }

    private double[][] FirstSteps(string inflows, string flow) => Flows(Study(inflows, flow)).Traces(1, 1).Single();

    private Plan Study(string inflows, string flow, string step = "step: month") =>
        folder.Load(
            $$$"""
            model: {
              kind: network, {{{step}}}, years: 1, unit: hm3, inflows: { {{{inflows}}} },
              nodes: {river: {type: inflow, flow: "{{{flow}}}"}, sea: {type: outlet}},
              links: [{from: river, to: sea}]}
            simulate: {replications: 1}
            """
        );
}
