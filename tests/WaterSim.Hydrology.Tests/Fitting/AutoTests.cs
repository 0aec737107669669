using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Fitting;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Tests.Fitting;

public sealed class AutoTests
{
    // The Little Colorado's June has a coefficient of variation of 5, so its mean needs this many years to be known to
    // 0.8%.
    [Theory]
    [InlineData("saugeen.csv", 30_000)]
    [InlineData("fraser.csv", 30_000)]
    [InlineData("furnas.csv", 30_000)]
    [InlineData("colorado.csv", 30_000)]
    [InlineData("little_colorado.csv", 400_000)]
    public void Auto_keeps_the_statistics_of_a_monthly_record_in_new_years(string name, int years)
    {
        var record = Rivers.Shared(name);
        var synthetic = record.Fitted(new()).Synthetic(12 * years);
        var seen = new Months(record);
        var made = new Months(synthetic);

        for (int site = 0; site < record.Columns.Count; site++)
        {
            for (int month = 0; month < 12; month++)
            {
                double[] before = seen.Of(site, month);
                double[] after = made.Of(site, month);
                Assert.Equal(1, after.Average() / before.Average(), 0.03);
                Assert.Equal(1, SeriesStatistics.Sd(after) / SeriesStatistics.Sd(before), 0.15);
                Assert.Equal(SeriesStatistics.DryShare(before), SeriesStatistics.DryShare(after), 0.03);
                Assert.Equal(
                    SeriesStatistics.Correlation(before, seen.Of(site, month, 1)),
                    SeriesStatistics.Correlation(after, made.Of(site, month, 1)),
                    0.1
                );
                for (int other = 0; other < site; other++)
                    Assert.Equal(
                        SeriesStatistics.Correlation(before, seen.Of(other, month)),
                        SeriesStatistics.Correlation(after, made.Of(other, month)),
                        0.15
                    );
            }

            double[] recorded = seen.Years(site);
            double[] generated = made.Years(site);
            Assert.Equal(
                SeriesStatistics.Autocorrelation(recorded, 1),
                SeriesStatistics.Autocorrelation(generated, 1),
                0.1
            );
            Assert.True(synthetic.Columns[site].Values.Min() >= 0);
            Assert.True(generated.Min() < recorded.Min());
            Assert.Empty(generated.Intersect(recorded));
        }
    }

    [Fact]
    public void The_textbook_model_distorts_the_Colorado()
    {
        var record = Rivers.Shared("colorado.csv");
        var textbook = record.Fitted(new(ModelFamily.ThomasFiering) { Transform = TransformKind.Log });
        var seen = new Months(record);
        var made = new Months(textbook.Synthetic(12 * 10_000));

        Assert.Contains(Enumerable.Range(0, 60), i =>
            SeriesStatistics.Sd(made.Of(i / 12, i % 12)) > 1.3 * SeriesStatistics.Sd(seen.Of(i / 12, i % 12))
        );
    }

    [Fact]
    public void A_daily_river_that_runs_dry_keeps_its_dry_days()
    {
        var record = Rivers.Shared("belyando_daily.csv");

        double[] seen = record.Columns[0].Values;
        double[] made = record.Fitted(new()).Trace(365 * 3000);

        Assert.Equal(SeriesStatistics.DryShare(seen), SeriesStatistics.DryShare(made), 0.03);
        Assert.Equal(1, made.Average() / seen.Average(), 0.1);
        Assert.Equal(0, made.Min());
    }

    private sealed class Months(FlowRecord record)
    {
        private readonly int[][] steps = SeriesStatistics.StepsBySeason(record.Calendar, record.Length);
        private readonly FlowRecord years = record.Aggregate(TimeStep.Year);

        public double[] Of(int site, int month, int lag = 0) =>
            SeriesStatistics.At(record.Columns[site].Values, steps[month], lag);

        public double[] Years(int site) => years.Columns[site].Values;
    }
}
