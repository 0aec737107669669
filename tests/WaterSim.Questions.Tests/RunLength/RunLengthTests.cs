using WaterSim.Core.Input;
using WaterSim.Core.Random;
using WaterSim.Questions.RunLength;

namespace WaterSim.Questions.Tests.RunLength;

public sealed class RunLengthTests : IDisposable
{
    private readonly string file = Path.GetTempFileName();

    public void Dispose() => File.Delete(file);

    [Fact]
    public void Fishmans_estimates_for_the_Nile_are_still_rising()
    {
        var advice = RunLengthAdvice.Of(
            OutputSeries.Read(Repository.Data("studies/nile.csv"), null),
            0,
            2,
            false,
            0.95
        );
        Assert.Equal(
            [(6, 876.7606), (12, 1411.4381), (25, 2590.9855)],
            advice.Windows.TakeLast(3).Select(estimate => (estimate.Window, Math.Round(estimate.M, 4)))
        );
        Assert.False(advice.Converged);
        Assert.Contains(advice.Warnings, warning => warning.Contains("too short for its persistence"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    [InlineData(0.9)]
    [InlineData(-0.5)]
    public void A_long_Markov_series_gives_its_known_m(double lag1)
    {
        RunLengthAdvice[] advices =
        [
            .. Enumerable.Range(0, 20).Select(seed => Advise(Markov(lag1, 100_000, seed, start: 0))),
        ];
        double m = (1 + lag1) / (1 - lag1);
        Assert.Equal(m, advices.Average(advice => advice.M), 0.06 * m);
        Assert.Equal(1.96 * 1.96 * m / 0.01, advices.Average(advice => advice.Required), 0.07 * 384 * m);
        Assert.InRange(advices.Count(advice => advice is { Converged: true, Warnings: [] }), 18, 20);
    }

    [Fact]
    public void A_transient_is_found()
    {
        // A start 30 deviations off has fallen to one after 67 steps.
        var advice = Advise(Markov(0.95, 5000, 1, start: 30));
        Assert.InRange(advice.SuggestedWarmup, 35, 200);
        Assert.Contains(advice.Warnings, warning => warning.Contains($"--warmup {advice.SuggestedWarmup}"));
    }

    [Theory]
    [InlineData("1.5\n-2\n3e1\n", null)]
    [InlineData("# a comment\r\ncost\r\n1.5\r\n-2\r\n30\r\n\r\n", null)]
    [InlineData("step,date,cost\n1,2001-01,1.5\n2,2001-02,-2\n3,2001-03,30\n", null)]
    [InlineData("Run of 1 May\nJahr;Kosten\n1;1,5\n2;-2\n3;30\n", null)]
    [InlineData("Kosten\n1,5\n-2,0\n30,0\n", null)]
    [InlineData("\"a\" \"b\"\n\"1\" 7 1.5\n\"2\" 3 -2\n\"3\" 9 30\n", "b")]
    [InlineData(",0\n0,1.5\n1,-2\n2,30\n", null)]
    [InlineData("7\t1.5\n3\t-2\n9\t30\n", "2")]
    public void Output_is_read_as_simulators_write_it(string text, string? column) =>
        Assert.Equal([1.5, -2, 30], Read(text, column).Values);

    [Fact]
    public void Bad_series_say_what_to_change()
    {
        Lab.Refused(() => Read(""), "no values");
        Lab.Refused(() => Read("a,b\n7,1\n3,5\n9,2\n"), "--column", "\"a\", \"b\"");
        Lab.Refused(() => Read("cost,b\n7,1\n", "cots"), "Did you mean \"cost\"");
        Lab.Refused(() => Read("cost\n1\nNaN\n3\n4\n"), ":3:", "not a number");
        Lab.Refused(() => Read("t,cost\n1,5\n2,\n3,7\n4,1\n"), ":3", "missing");
        Lab.Refused(() => Advise([1, 2, 3]), "too short");
        Lab.Refused(() => Advise([.. Enumerable.Repeat(4.0, 100)]), "constant");
    }

    private static RunLengthAdvice Advise(double[] values) =>
        RunLengthAdvice.Of(new OutputSeries("x", values, new Location("x"), []), 0, 0.1, false, 0.95);

    private static double[] Markov(double lag1, int length, int seed, double start)
    {
        var values = new double[length];
        new RandomStreams((ulong)seed, 0, 0).Own(0).Normal(0, values);
        values[0] += start;
        for (int t = 1; t < length; t++)
            values[t] = (lag1 * values[t - 1]) + (Math.Sqrt(1 - (lag1 * lag1)) * values[t]);
        return values;
    }

    private OutputSeries Read(string text, string? column = null)
    {
        File.WriteAllText(file, text);
        return OutputSeries.Read(file, column);
    }
}
