using System.Numerics;
using System.Runtime.InteropServices;
using WaterSim.Ecosystem.Economies;
using WaterSim.Ecosystem.Forecasting;

namespace WaterSim.Ecosystem.Actors;

internal enum Accumulation
{
    /// <summary>Steps add up to a year, and years are averaged.</summary>
    Flow,

    /// <summary>Steps are averaged.</summary>
    Level,

    /// <summary>All steps add up, as the parts of a present value do.</summary>
    Total,

    /// <summary>Shown step by step, and never summarised.</summary>
    Detail,
}

/// <summary>A number that an actor notes in every step.</summary>
internal sealed record ActorMeasure(string Name, Accumulation Tally, bool IsVolume = false, bool IsMoney = false)
{
    /// <summary>What to divide a sum over so many steps by.</summary>
    public double Divisor(int steps, int stepsPerYear) =>
        Tally switch
        {
            Accumulation.Flow => (double)steps / stepsPerYear,
            Accumulation.Level => steps,
            _ => 1,
        };
}

/// <summary>How much an actor records.</summary>
internal enum Recording
{
    Totals,

    /// <summary>Also each year's distribution over the paths.</summary>
    Years,

    /// <summary>Also the details that are costly to work out.</summary>
    Steps,
}

/// <summary>An actor's measures on each path of a block.</summary>
/// <param name="measures">Null for one that this economy has no use for.</param>
internal sealed class ActorLedger(Economy economy, ActorMeasure?[] measures, int capacity, Recording recording)
{
    private readonly double[] now = new double[capacity * measures.Length],
        totals = new double[capacity * measures.Length];
    private readonly double[] thisYear = new double[recording == Recording.Years ? capacity * measures.Length : 0];
    private readonly List<double> years = [];
    private readonly int width = measures.Length;

    /// <summary>The most paths.</summary>
    public int Capacity => capacity;

    /// <summary>For each year that has ended and then each measure, a <see cref="QuantileSketch"/>.</summary>
    public ReadOnlySpan<double> Years => CollectionsMarshal.AsSpan(years);

    /// <summary>A path's entries for the current step.</summary>
    public Span<double> this[int path] => now.AsSpan(path * width, width);

    public Span<double> Totals(int path) => totals.AsSpan(path * width, width);

    public void Clear()
    {
        Array.Clear(totals);
        Array.Clear(thisYear);
        years.Clear();
    }

    public void EndStep(Conditions conditions)
    {
        var entries = now.AsSpan(0, conditions.Paths * width);
        Add(entries, totals);
        if (recording != Recording.Years)
            return;

        Add(entries, thisYear);
        if ((conditions.Step + 1) % economy.StepsPerYear == 0)
            EndYear(conditions.Paths);
    }

    /// <summary>One that records years is saved only between two of them.</summary>
    public void Save(BinaryWriter writer)
    {
        writer.WriteNumbers(totals);
        writer.Write(years.Count);
        writer.WriteNumbers(Years);
    }

    public void Restore(BinaryReader reader)
    {
        reader.ReadNumbers(totals);
        CollectionsMarshal.SetCount(years, reader.ReadInt32());
        reader.ReadNumbers(CollectionsMarshal.AsSpan(years));
    }

    private static void Add(ReadOnlySpan<double> entries, Span<double> sums)
    {
        int i = 0;
        for (; i <= entries.Length - Vector<double>.Count; i += Vector<double>.Count)
            (new Vector<double>(sums[i..]) + new Vector<double>(entries[i..])).CopyTo(sums[i..]);
        for (; i < entries.Length; i++)
            sums[i] += entries[i];
    }

    private void EndYear(int paths)
    {
        Span<double> values = stackalloc double[paths],
            sketch = stackalloc double[QuantileSketch.Size];
        for (int m = 0; m < width; m++)
        {
            if (measures[m] is not { Tally: not Accumulation.Detail } measure)
                continue;

            double divisor = measure.Divisor(economy.StepsPerYear, economy.StepsPerYear);
            for (int path = 0; path < paths; path++)
                values[path] = thisYear[(path * width) + m] / divisor;
            QuantileSketch.Of(values, sketch, withQuantiles: measure.Tally != Accumulation.Total);
            years.AddRange(sketch);
        }

        Array.Clear(thisYear);
    }
}
