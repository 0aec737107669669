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
    // Enough for the generators' vector loops, and few enough to stay in the cache.
    private const int ShortBlockRows = 240;

    // The most values that are kept for other alternatives.
    private const int MaxKeptValues = 1 << 18;

    private readonly IFlowSource source;
    private readonly StepProgram program;
    private readonly int siteCount;
    private readonly long replicationSteps;
    private readonly bool dependsOnParameters;
    private readonly bool isCommon;

    // A row is a step of the source, so a step of several days takes several.
    private readonly int rowsPerStep;

    // A block holds this many rows of the first site, then as many of the next, and so on.
    private readonly int blockRows;

    // The first tracesInUse of these serve the lanes, each of which points to its trace's block.
    private readonly BufferedTrace[] traces;
    private readonly PinnedArray<nint> blockOfLane = new(LaneInterpreter.MaxLanes);
    private int tracesInUse;
    private RandomStreams lastStreams;

    // The next step's place in the blocks, and how many steps they hold.
    private int position;
    private int filled;

    /// <param name="isCommon">Whether many alternatives will meet the same flows. Such a feed cannot be saved.</param>
    public FlowFeed(IFlowSource source, StepProgram program, int lanes, bool isCommon)
    {
        this.source = source;
        this.program = program;
        this.isCommon = isCommon;
        siteCount = source.Sites.Count;
        replicationSteps = program.Clock.TotalSteps;
        rowsPerStep = program.Clock.Timeline.DaysPerStep;
        dependsOnParameters = source.ParametersUsed.Count > 0;

        long replicationRows = replicationSteps * rowsPerStep;
        bool keepsReplication = isCommon && !dependsOnParameters && replicationRows * siteCount <= MaxKeptValues;
        blockRows = keepsReplication ? (int)replicationRows : Math.Max(ShortBlockRows, rowsPerStep);

        traces = new BufferedTrace[lanes];
        for (int i = 0; i < lanes; i++)
            traces[i] = new BufferedTrace(source.CreateTrace(), new PinnedArray<double>(siteCount * blockRows));
    }

    private BufferedTrace LastTrace => traces[tracesInUse - 1];

    /// <summary>Starts the lanes in order, from 0.</summary>
    public void Start(int lane, ReadOnlySpan<double> parameters, RandomStreams streams)
    {
        bool reusesLastTrace = HasFlowsOfLastTrace(streams);
        if (lane == 0)
        {
            // The last start's trace has moved on, unless its one block holds everything.
            reusesLastTrace = reusesLastTrace && LastTrace.HoldsWholeReplication;
            ReleaseTraces(keepLast: reusesLastTrace);
        }

        if (!reusesLastTrace)
        {
            tracesInUse++;
            LastTrace.HoldsWholeReplication = false;
            LastTrace.Generator.Start(parameters, streams);
        }

        // The later lanes too, so that idle ones have something to read.
        blockOfLane.Span[lane..].Fill((nint)LastTrace.Block.Start);
        lastStreams = streams;
    }

    public void SetParameters(ReadOnlySpan<double> parameters)
    {
        if (dependsOnParameters)
            traces[0].Generator.SetParameters(parameters);
    }

    /// <summary>Puts a step's flows in the interpreter's slots, without moving on.</summary>
    /// <param name="stepsAhead">How many steps will be run before the parameters can change.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(LaneInterpreter interpreter, long step, long stepsAhead)
    {
        if (position == filled)
            Refill(step, stepsAhead);

        var blocks = (double**)blockOfLane.Start;
        foreach (var (site, slot) in program.Columns)
        {
            nint index = (site * blockRows) + position;
            if (tracesInUse == 1)
            {
                interpreter.Broadcast(slot, blocks[0][index]);
                continue;
            }

            double* target = interpreter.Values + LaneInterpreter.OffsetOf(slot);
            for (nint lane = 0; lane < LaneInterpreter.MaxLanes; lane++)
                target[lane] = blocks[lane][index];
        }
    }

    public void MoveOn() => position++;

    /// <summary>Writes the first lane's generator, and the flows that it has made ahead.</summary>
    public void Save(BinaryWriter writer)
    {
        traces[0].Generator.Save(writer);
        writer.Write(filled - position);
        for (int site = 0; site < siteCount; site++)
            writer.Write(UnreadBytes(site));
    }

    public void Restore(BinaryReader reader)
    {
        traces[0].Generator.Restore(reader);
        position = 0;
        filled = reader.ReadInt32();
        for (int site = 0; site < siteCount; site++)
            reader.ReadExactly(UnreadBytes(site));
    }

    private Span<double> RowsOf(BufferedTrace trace, int site) => trace.Block.Span.Slice(site * blockRows, blockRows);

    private Span<byte> UnreadBytes(int site) => MemoryMarshal.AsBytes(RowsOf(traces[0], site)[position..filled]);

    private bool HasFlowsOfLastTrace(RandomStreams streams)
    {
        if (tracesInUse == 0 || dependsOnParameters)
            return false;
        if (!source.IsRandom)
            return true;
        return streams.Common && streams with { Alternative = lastStreams.Alternative } == lastStreams;
    }

    private void ReleaseTraces(bool keepLast)
    {
        if (keepLast)
            (traces[0], traces[tracesInUse - 1]) = (traces[tracesInUse - 1], traces[0]);
        tracesInUse = keepLast ? 1 : 0;
        position = 0;
        filled = 0;
    }

    private void Refill(long step, long stepsAhead)
    {
        long steps = NextBlockSteps(step, stepsAhead);
        if (steps <= 0)
        {
            throw new InputException(
                null,
                $"The record ends before {program.Clock.Timeline[step]}.",
                "Ask for fewer years, or use \"generator: auto\"."
            );
        }

        position = 0;
        filled = (int)steps;
        foreach (var trace in traces.AsSpan(0, tracesInUse))
        {
            if (trace.HoldsWholeReplication && step == 0)
                continue;

            trace.Generator.Fill(trace.Block.Span, blockRows, filled * rowsPerStep);
            if (rowsPerStep > 1)
                CombineDays(trace);
            trace.HoldsWholeReplication = isCommon && step == 0 && steps == replicationSteps;
        }
    }

    // A block ends early where the parameters may change, or the replication or the record ends.
    private long NextBlockSteps(long step, long stepsAhead)
    {
        long steps = blockRows / rowsPerStep;
        if (dependsOnParameters)
            steps = Math.Min(steps, stepsAhead);
        else if (step < replicationSteps)
            steps = Math.Min(steps, replicationSteps - step);

        if (source.Length is { } recordRows)
            steps = Math.Min(steps, (recordRows / rowsPerStep) - step);
        return steps;
    }

    /// <summary>Replaces the first rows of each site by the steps' totals, or for a level their means.</summary>
    private void CombineDays(BufferedTrace trace)
    {
        for (int site = 0; site < siteCount; site++)
        {
            var rows = RowsOf(trace, site);
            int divisor = source.Columns[site].Quantity.IsAmount ? 1 : rowsPerStep;
            for (int step = 0; step < filled; step++)
            {
                double total = 0;
                foreach (double day in rows.Slice(step * rowsPerStep, rowsPerStep))
                    total += day;
                rows[step] = total / divisor;
            }
        }
    }

    private sealed record BufferedTrace(IFlowTrace Generator, PinnedArray<double> Block)
    {
        public bool HoldsWholeReplication { get; set; }
    }
}
