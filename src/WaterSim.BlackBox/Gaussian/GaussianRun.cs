using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Hydrology.Generation;

namespace WaterSim.BlackBox.Gaussian;

/// <summary>A run of the gaussian model: a series that is stationary from its first year on.</summary>
internal sealed class GaussianRun(GaussianModel model) : IRun
{
    private const int OwnChannel = 0;
    private const int SharedChannel = 1;
    private const int MaxDrawn = 256;

    // Standard normal numbers for the years from drawnFrom up to drawnTo: this alternative's own, and those that all
    // alternatives share under common random numbers.
    private readonly double[] own = new double[MaxDrawn];
    private readonly double[] shared = new double[MaxDrawn];
    private long drawnFrom;
    private long drawnTo;

    private GaussianProcess process;
    private FractionalFilter? longMemory;
    private RandomStreams streams;
    private long year;

    // The last year's value, with mean 0 and variance 1.
    private double standardised;

    // The years since the last observation, and the sum of their values.
    private long periodStart;
    private double total;

    public void Start(ReadOnlySpan<double> parameters, RandomStreams streams)
    {
        this.streams = streams;
        year = 0;
        standardised = 0;
        StartPeriod();
        ForgetDrawn();
        SetParameters(parameters);
        longMemory?.Reset();
    }

    public void SetParameters(ReadOnlySpan<double> parameters)
    {
        process = model.At(parameters);
        process.RequireValid();

        // Another Hurst coefficient is another process, whose memory starts empty.
        if (model.Hurst is not null && longMemory?.Hurst != process.Hurst)
            longMemory = new FractionalFilter(process.Hurst);
    }

    public void Advance(long steps)
    {
        double sharedWeight = Math.Sqrt(process.CrossCorrelation);
        double ownWeight = Math.Sqrt(1 - process.CrossCorrelation);
        double innovationWeight = Math.Sqrt(1 - (process.Lag1 * process.Lag1));
        long end = year + steps;
        while (year < end)
        {
            if (year >= drawnTo)
                Draw(end);

            double innovation = (ownWeight * own[year - drawnFrom]) + (sharedWeight * shared[year - drawnFrom]);
            if (longMemory is not null)
                standardised = longMemory.Next(innovation);
            else if (year == 0)
                standardised = innovation;
            else
                standardised = (process.Lag1 * standardised) + (innovationWeight * innovation);

            total += process.Mean + (process.Deviation * standardised);
            year++;
        }
    }

    public void Observe(Span<double> outputs)
    {
        outputs[0] = year > periodStart ? total / (year - periodStart) : 0;
        StartPeriod();
    }

    public byte[] Save()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(year);
        writer.Write(periodStart);
        writer.Write(standardised);
        writer.Write(total);
        longMemory?.Save(writer);
        return bytes.ToArray();
    }

    public void Restore(byte[] saved)
    {
        using var reader = new BinaryReader(new MemoryStream(saved));
        year = reader.ReadInt64();
        periodStart = reader.ReadInt64();
        standardised = reader.ReadDouble();
        total = reader.ReadDouble();
        longMemory?.Restore(reader);
        ForgetDrawn();
    }

    private void StartPeriod()
    {
        periodStart = year;
        total = 0;
    }

    private void ForgetDrawn()
    {
        drawnFrom = year;
        drawnTo = year;
    }

    // A run that goes a step at a time draws further ahead the longer it has lasted.
    private void Draw(long end)
    {
        long wanted = Math.Max(end - year, 2 * (drawnTo - drawnFrom));
        int count = (int)Math.Min(MaxDrawn, wanted);
        streams.Own(OwnChannel).Normal(year, own.AsSpan(0, count));
        if (model.CrossCorrelation is not null)
            streams.Stream(SharedChannel).Normal(year, shared.AsSpan(0, count));

        drawnFrom = year;
        drawnTo = year + count;
    }
}
