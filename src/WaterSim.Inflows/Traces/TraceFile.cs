using WaterSim.Core.Input;
using WaterSim.Core.Random;
using WaterSim.Documents.Writing;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Generation;

namespace WaterSim.Inflows.Traces;

/// <summary>
/// Writes synthetic traces as CSV, a chunk of steps at a time, so that memory does not grow with their number or
/// length.
/// </summary>
/// <param name="zeroesNegatives">Whether a negative flow is written as 0.</param>
internal sealed class TraceFile(IFlowSource source, bool zeroesNegatives)
{
    private const int Chunk = 1024;
    private const int MaxCellLength = 32;

    private readonly StepCalendar calendar = new(source.Step, source.Start);
    private readonly int sites = source.Sites.Count;
    private readonly double[] flows = new double[Chunk * source.Sites.Count];
    private long written;
    private long negatives;
    private long outOfRange;

    /// <summary>About what has been written.</summary>
    public IEnumerable<string> Warnings()
    {
        string Share(long count) => $"{count:N0} of {written:N0} flows ({Figures.Number(100.0 * count / written)}%)";

        if (negatives > 0)
        {
            string how = zeroesNegatives ? "as 0." : "as they are. Use --negative zero to write 0 for them.";
            yield return $"{Share(negatives)} are negative, and were written {how}";
        }

        if (outOfRange > 0)
        {
            yield return $"{Share(outOfRange)} were outside the range of the Box-Cox transform, "
                + "and were put at its end.";
        }
    }

    /// <exception cref="InputException">The flows grow beyond any number.</exception>
    public void Write(TextWriter csv, long traces, long years, ulong seed, CancellationToken cancellation)
    {
        csv.WriteLine(string.Join(',', source.Sites.Select(CsvText.Cell).Prepend("trace,date")));
        long steps = calendar.StepsIn(years);
        var trace = source.CreateTrace();
        for (long i = 0; i < traces; i++)
        {
            trace.Start([], new RandomStreams(Seeds.Derive(seed, "generate"), 0, i));
            for (long first = 0; first < steps; first += Chunk)
            {
                cancellation.ThrowIfCancellationRequested();
                int count = (int)Math.Min(Chunk, steps - first);
                trace.Fill(flows, Chunk, count);
                WriteRows(csv, traceCell: $"{i + 1},", first, count);
            }

            outOfRange += trace.OutOfRange;
        }
    }

    private static InputException Overflow(StepDate date) =>
        new(
            null,
            $"By {date} the flows have grown beyond any number.",
            "Ask for fewer years, or use a stationary model."
        );

    private void WriteRows(TextWriter csv, string traceCell, long first, int count)
    {
        // A comma, and then each flow's digits in turn.
        Span<char> cell = stackalloc char[MaxCellLength];
        cell[0] = ',';
        for (int t = 0; t < count; t++)
        {
            var date = calendar[first + t];
            csv.Write(traceCell);
            csv.Write(date.ToString());
            for (int site = 0; site < sites; site++)
            {
                double flow = flows[(site * Chunk) + t];
                if (!double.IsFinite(flow))
                    throw Overflow(date);

                written++;
                if (flow < 0 && !source.Columns[site].Quantity.MayBeNegative)
                {
                    negatives++;
                    if (zeroesNegatives)
                        flow = 0;
                }

                flow.TryFormat(cell[1..], out int digits, "G8");
                csv.Write(cell[..(1 + digits)]);
            }

            csv.WriteLine();
        }
    }
}
