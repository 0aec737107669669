using WaterSim.Core.Input;
using WaterSim.Core.Models;
using WaterSim.Core.Random;
using WaterSim.Hydrology.Generation;

namespace WaterSim.BlackBox.Gaussian;

/// <summary>A stationary series from its first year on.</summary>
internal sealed class GaussianRun(GaussianModel model) : IRun
{
    private const int OwnChannel = 0,
        SharedChannel = 1,
        MaxDrawn = 256;

    private readonly double[] own = new double[MaxDrawn],
        shared = new double[MaxDrawn];
    private GaussianProcess process;
    private FractionalFilter? memory;
    private RandomStreams streams;
    private long year,
        periodStart,
        drawnFrom,
        drawnTo;
    private double standardised,
        total;

    public void Start(ReadOnlySpan<double> parameters, RandomStreams streams)
    {
        this.streams = streams;
        (year, periodStart, drawnFrom, drawnTo, standardised, total) = (0, 0, 0, 0, 0, 0);
        SetParameters(parameters);
        memory?.Reset();
    }

    public void SetParameters(ReadOnlySpan<double> parameters)
    {
        process = model.At(parameters);
        if (process.Fault is var (key, value, range))
            throw new InputException(null, $"The model's \"{key}\" came out as {value}.", $"It must be {range}.");

        // Another Hurst coefficient is another process, whose memory starts empty.
        if (model.Hurst is not null && memory?.Hurst != process.Hurst)
            memory = new FractionalFilter(process.Hurst);
    }

    public void Advance(long steps)
    {
        double sharedWeight = Math.Sqrt(process.CrossCorrelation),
            ownWeight = Math.Sqrt(1 - process.CrossCorrelation);
        double renewal = Math.Sqrt(1 - (process.Lag1 * process.Lag1));
        for (long end = year + steps; year < end; year++)
        {
            if (year >= drawnTo)
                Draw(end);

            double innovation = (ownWeight * own[year - drawnFrom]) + (sharedWeight * shared[year - drawnFrom]);
            if (memory is not null)
                standardised = memory.Next(innovation);
            else
                standardised = year == 0 ? innovation : (process.Lag1 * standardised) + (renewal * innovation);
            total += process.Mean + (process.Deviation * standardised);
        }
    }

    public void Observe(Span<double> outputs)
    {
        outputs[0] = year > periodStart ? total / (year - periodStart) : 0;
        (periodStart, total) = (year, 0);
    }

    public byte[] Save()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(year);
        writer.Write(periodStart);
        writer.Write(standardised);
        writer.Write(total);
        memory?.Save(writer);
        return bytes.ToArray();
    }

    public void Restore(byte[] saved)
    {
        using var reader = new BinaryReader(new MemoryStream(saved));
        (year, periodStart, standardised, total) = (
            reader.ReadInt64(),
            reader.ReadInt64(),
            reader.ReadDouble(),
            reader.ReadDouble()
        );
        memory?.Restore(reader);
        drawnFrom = drawnTo = year;
    }

    // A run that goes a step at a time draws further ahead the longer it has lasted.
    private void Draw(long end)
    {
        int count = (int)Math.Min(MaxDrawn, Math.Max(end - year, 2 * (drawnTo - drawnFrom)));
        streams.Own(OwnChannel).Normal(year, own.AsSpan(0, count));
        if (model.CrossCorrelation is not null)
            streams.Stream(SharedChannel).Normal(year, shared.AsSpan(0, count));
        (drawnFrom, drawnTo) = (year, year + count);
    }
}
