using System.Text;
using BenchmarkDotNet.Attributes;
using WaterSim.Hydrology.Records.Reading;

namespace WaterSim.Benchmarks.Flows;

/// <summary>Reading a daily record of 50 sites.</summary>
public class RecordBenchmarks
{
    private const int Sites = 50;

    private byte[] file = [];

    [Params(10, 100, 1000)]
    public int Years { get; set; }

    [GlobalSetup]
    public void Write()
    {
        var random = new Random(1);
        var text = new StringBuilder("date,").AppendJoin(',', Enumerable.Range(1, Sites).Select(site => $"site{site}"));
        for (var day = new DateOnly(1901, 1, 1); day.Year < 1901 + Years; day = day.AddDays(1))
            text.Append($"\n{day:O},")
                .AppendJoin(',', Enumerable.Range(0, Sites).Select(_ => random.Next(100_000) / 100.0));
        file = Encoding.UTF8.GetBytes(text.ToString());
    }

    [Benchmark]
    public int Read() => RecordReader.Read("daily.csv", file, new()).Length;
}
