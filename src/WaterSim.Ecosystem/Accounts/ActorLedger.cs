using System.Numerics;
using System.Runtime.InteropServices;
using WaterSim.Ecosystem.Economies;
using WaterSim.Ecosystem.Forecasting;

namespace WaterSim.Ecosystem.Accounts;

/// <summary>An actor's measures on each path of a block.</summary>
/// <param name="measures">Null for one that this economy has no use for.</param>
internal sealed class ActorLedger(Economy economy, ActorMeasure?[] measures, int maxPaths, Recording recording)
{
    // Each has a row for every path, with a column for every measure.
    private readonly double[] thisStep = new double[maxPaths * measures.Length];
    private readonly double[] thisYear = new double[recording == Recording.Years ? maxPaths * measures.Length : 0];
    private readonly double[] totals = new double[maxPaths * measures.Length];
    private readonly int width = measures.Length;

    private readonly List<double> sketches = [];

    public int MaxPaths => maxPaths;

    /// <summary>For each year that has ended and then each measure, a <see cref="QuantileSketch"/>.</summary>
    public ReadOnlySpan<double> Sketches => CollectionsMarshal.AsSpan(sketches);

    /// <summary>A path's entries for the current step.</summary>
    public Span<double> this[int path] => thisStep.AsSpan(path * width, width);

    public Span<double> Totals(int path) => totals.AsSpan(path * width, width);

    public void Clear()
    {
        Array.Clear(totals);
        Array.Clear(thisYear);
        sketches.Clear();
    }

    /// <param name="step">From 0.</param>
    /// <param name="paths">How many are in use.</param>
    public void EndStep(int step, int paths)
    {
        var entries = thisStep.AsSpan(0, paths * width);
        Add(entries, totals);
        if (recording != Recording.Years)
            return;

        Add(entries, thisYear);
        if ((step + 1) % economy.StepsPerYear == 0)
            EndYear(paths);
    }

    /// <summary>One that records years is saved only between two of them.</summary>
    public void Save(BinaryWriter writer)
    {
        writer.WriteNumbers(totals);
        writer.Write(sketches.Count);
        writer.WriteNumbers(Sketches);
    }

    public void Restore(BinaryReader reader)
    {
        reader.ReadNumbers(totals);
        CollectionsMarshal.SetCount(sketches, reader.ReadInt32());
        reader.ReadNumbers(CollectionsMarshal.AsSpan(sketches));
    }

    private static void Add(ReadOnlySpan<double> entries, Span<double> sums)
    {
        // Whole vectors first, and then what is left over.
        int i = 0;
        for (; i <= entries.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var sum = new Vector<double>(sums[i..]) + new Vector<double>(entries[i..]);
            sum.CopyTo(sums[i..]);
        }

        for (; i < entries.Length; i++)
            sums[i] += entries[i];
    }

    private void EndYear(int paths)
    {
        Span<double> values = stackalloc double[paths];
        Span<double> sketch = stackalloc double[QuantileSketch.Size];
        for (int column = 0; column < width; column++)
        {
            if (measures[column] is not { } measure || measure.Accumulation == Accumulation.Detail)
                continue;

            double divisor = measure.Divisor(economy.StepsPerYear, economy.StepsPerYear);
            for (int path = 0; path < paths; path++)
                values[path] = thisYear[(path * width) + column] / divisor;
            QuantileSketch.Of(values, sketch, withQuantiles: measure.Accumulation != Accumulation.Total);
            sketches.AddRange(sketch);
        }

        Array.Clear(thisYear);
    }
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
