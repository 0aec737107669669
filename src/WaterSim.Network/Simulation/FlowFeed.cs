using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using WaterSim.Core.Input;
using WaterSim.Core.Random;
using WaterSim.Hydrology.Generation;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Simulation;

/// <summary>
/// Makes each lane's flows a block of steps at a time. Lanes that would make the same flows share one trace, and a
/// trace that fits in one block is kept for the lanes of the next start: under common random numbers, it serves every
/// alternative.
/// </summary>
internal sealed unsafe class FlowFeed
{
    // Rows that are enough for the generators' vector loops and stay in the cache; and the most values kept for other
    // alternatives.
    private const int ShortBlock = 240,
        LongestCommonBlock = 1 << 18;

    private readonly IFlowSource source;
    private readonly StepProgram program;
    private readonly int rowsPerStep,
        sites,
        stride;
    private readonly long length;
    private readonly bool followsParameters,
        isCommon;
    private readonly BufferedTrace[] traces;
    private readonly PinnedArray<nint> laneFlows = new(LaneInterpreter.MaxLanes);
    private RandomStreams lastStreams;
    private int traceCount,
        position,
        filled;

    /// <param name="isCommon">Whether many alternatives will meet the same flows. Such a feed cannot be saved.</param>
    public FlowFeed(IFlowSource source, StepProgram program, int lanes, bool isCommon)
    {
        (this.source, this.program, this.isCommon) = (source, program, isCommon);
        (rowsPerStep, sites, length) = (
            program.Clock.Timeline.DaysPerStep,
            source.Sites.Count,
            program.Clock.WarmupSteps + program.Clock.Steps
        );
        followsParameters = source.ParametersUsed.Count > 0;
        stride =
            isCommon && !followsParameters && length * rowsPerStep * sites <= LongestCommonBlock
                ? (int)length * rowsPerStep
                : Math.Max(ShortBlock, rowsPerStep);
        traces =
        [
            .. Enumerable
                .Range(0, lanes)
                .Select(_ => new BufferedTrace(source.CreateTrace(), new PinnedArray<double>(sites * stride))),
        ];
    }

    /// <summary>Starts the lanes in order, from 0.</summary>
    public void Start(int lane, ReadOnlySpan<double> parameters, RandomStreams streams)
    {
        bool isSame =
            traceCount > 0
            && !followsParameters
            && (
                !source.IsRandom
                || (streams.Common && streams with { Alternative = lastStreams.Alternative } == lastStreams)
            );
        if (lane == 0)
        {
            isSame = isSame && traces[traceCount - 1].HoldsAll;
            if (isSame)
                (traces[0], traces[traceCount - 1]) = (traces[traceCount - 1], traces[0]);
            (traceCount, position, filled) = (isSame ? 1 : 0, 0, 0);
        }

        if (!isSame)
        {
            traces[traceCount].HoldsAll = false;
            traces[traceCount++].Generator.Start(parameters, streams);
        }

        laneFlows.Span[lane..].Fill((nint)traces[traceCount - 1].Flows.Start);
        lastStreams = streams;
    }

    public void SetParameters(ReadOnlySpan<double> parameters)
    {
        if (followsParameters)
            traces[0].Generator.SetParameters(parameters);
    }

    /// <summary>Puts a step's flows in the machine's columns, without moving on.</summary>
    /// <param name="wanted">How many steps will be run before the parameters can change.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(LaneInterpreter machine, long step, long wanted)
    {
        if (position == filled)
            Refill(step, wanted);

        var flows = (double**)laneFlows.Start;
        foreach (var (site, slot) in program.Columns)
        {
            nint row = (site * stride) + position;
            if (traceCount == 1)
            {
                machine.Broadcast(slot, flows[0][row]);
                continue;
            }

            double* target = machine.Values + (slot * LaneInterpreter.MaxLanes);
            for (nint lane = 0; lane < LaneInterpreter.MaxLanes; lane++)
                target[lane] = flows[lane][row];
        }
    }

    public void MoveOn() => position++;

    public void Save(BinaryWriter writer)
    {
        traces[0].Generator.Save(writer);
        writer.Write(filled - position);
        for (int site = 0; site < sites; site++)
            writer.Write(
                MemoryMarshal.AsBytes(traces[0].Flows.Span.Slice((site * stride) + position, filled - position))
            );
    }

    public void Restore(BinaryReader reader)
    {
        traces[0].Generator.Restore(reader);
        (position, filled) = (0, reader.ReadInt32());
        for (int site = 0; site < sites; site++)
            reader.ReadExactly(MemoryMarshal.AsBytes(traces[0].Flows.Span.Slice(site * stride, filled)));
    }

    private void Refill(long step, long wanted)
    {
        long steps = Math.Min(
            stride / rowsPerStep,
            followsParameters ? wanted
                : step < length ? length - step
                : long.MaxValue
        );
        steps = Math.Min(steps, (source.Length / rowsPerStep) - step ?? steps);
        if (steps <= 0)
            throw new InputException(
                null,
                $"The record ends before {program.Clock.Timeline[step]}.",
                "Ask for fewer years, or use \"generator: auto\"."
            );

        (position, filled) = (0, (int)steps);
        foreach (var trace in traces.AsSpan(0, traceCount))
        {
            if (trace.HoldsAll && step == 0)
                continue;
            trace.Generator.Fill(trace.Flows.Span, stride, filled * rowsPerStep);
            for (int site = 0; site < sites && rowsPerStep > 1; site++)
                AddUpDays(trace.Flows.Span[(site * stride)..]);
            trace.HoldsAll = isCommon && step == 0 && steps == length;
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

    private sealed record BufferedTrace(IFlowTrace Generator, PinnedArray<double> Flows)
    {
        /// <summary>Whether its block is a whole replication.</summary>
        public bool HoldsAll { get; set; }
    }
}
