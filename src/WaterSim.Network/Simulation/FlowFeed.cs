using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using WaterSim.Core.Input;
using WaterSim.Core.Random;
using WaterSim.Hydrology.Generation;
using WaterSim.Network.Programs;

namespace WaterSim.Network.Simulation;

/// <summary>Makes each lane's flows a block of steps at a time. Lanes that would make the same flows share one trace.</summary>
internal sealed unsafe class FlowFeed(IFlowSource source, StepProgram program, int lanes)
{
    // Long enough for the generators' vector loops, and short enough to stay in the cache.
    private const int BlockRows = 240;

    private readonly int rowsPerStep = program.Clock.Timeline.DaysPerStep, sites = source.Sites.Count;
    private readonly int stride = Math.Max(BlockRows, program.Clock.Timeline.DaysPerStep);
    private readonly bool followsParameters = source.ParametersUsed.Count > 0;
    private readonly IFlowTrace?[] traces = new IFlowTrace?[lanes];
    private readonly int[] offsets = new int[lanes];
    private readonly double[] block = new double[lanes * source.Sites.Count * Math.Max(BlockRows, program.Clock.Timeline.DaysPerStep)];
    private RandomStreams lastStreams;
    private int traceCount, position, filled;

    /// <summary>Starts the lanes in order, from 0.</summary>
    public void Start(int lane, ReadOnlySpan<double> parameters, RandomStreams streams)
    {
        if (lane == 0)
            traceCount = position = filled = 0;
        bool isCommon = streams.Common && streams with { Alternative = lastStreams.Alternative } == lastStreams;
        if (lane == 0 || followsParameters || (source.IsRandom && !isCommon))
            (traces[traceCount++] ??= source.CreateTrace()).Start(parameters, streams);
        offsets[lane] = (traceCount - 1) * sites * stride;
        lastStreams = streams;
    }

    public void SetParameters(ReadOnlySpan<double> parameters)
    {
        if (followsParameters)
            traces[0]!.SetParameters(parameters);
    }

    /// <summary>Puts a step's flows in the machine's columns, without moving on.</summary>
    /// <param name="wanted">How many steps will be run before the parameters can change.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(Machine machine, long step, long wanted)
    {
        if (position == filled)
            Refill(step, wanted);

        int count = machine.LaneCount;
        fixed (double* flows = block)
        fixed (int* starts = offsets)
        {
            foreach (var (site, slot) in program.Columns)
            {
                double* column = flows + (site * stride) + position;
                double* target = machine.Values + (slot * machine.Stride);
                if (traceCount == 1)
                {
                    machine.Broadcast(slot, *column);
                    continue;
                }

                for (nint lane = 0; lane < count; lane++)
                    target[lane] = column[starts[lane]];
            }
        }
    }

    public void MoveOn() => position++;

    public void Save(BinaryWriter writer)
    {
        traces[0]!.Save(writer);
        writer.Write(filled - position);
        for (int site = 0; site < sites; site++)
            writer.Write(MemoryMarshal.AsBytes(block.AsSpan((site * stride) + position, filled - position)));
    }

    public void Restore(BinaryReader reader)
    {
        traces[0]!.Restore(reader);
        (position, filled) = (0, reader.ReadInt32());
        for (int site = 0; site < sites; site++)
            reader.ReadExactly(MemoryMarshal.AsBytes(block.AsSpan(site * stride, filled)));
    }

    private void Refill(long step, long wanted)
    {
        long toEnd = program.Clock.WarmupSteps + program.Clock.Steps - step;
        long steps = Math.Min(stride / rowsPerStep, followsParameters ? wanted : toEnd > 0 ? toEnd : long.MaxValue);
        steps = Math.Min(steps, (source.Length / rowsPerStep) - step ?? steps);
        if (steps <= 0)
            throw new InputException(null, $"The record ends before {program.Clock.Timeline[step]}.", "Ask for fewer years, or use \"generator: auto\".");

        (position, filled) = (0, (int)steps);
        for (int trace = 0; trace < traceCount; trace++)
        {
            var flows = block.AsSpan(trace * sites * stride, sites * stride);
            traces[trace]!.Fill(flows, stride, filled * rowsPerStep);
            for (int site = 0; site < sites && rowsPerStep > 1; site++)
                AddUpDays(flows[(site * stride)..]);
        }
    }

    private void AddUpDays(Span<double> flows)
    {
        for (int step = 0; step < filled; step++)
        {
            double total = 0;
            foreach (double day in flows.Slice(step * rowsPerStep, rowsPerStep))
                total += day;
            flows[step] = total;
        }
    }
}
