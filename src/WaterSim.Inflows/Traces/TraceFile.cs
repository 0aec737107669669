using WaterSim.Core.Input;
using WaterSim.Core.Random;
using WaterSim.Documents.Writing;
using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Generation;

namespace WaterSim.Inflows.Traces;

/// <summary>
/// Writes synthetic traces as CSV, a block of steps at a time, so that memory does not grow with their number or
/// length.
/// </summary>
/// <param name="raiseNegatives">Whether a negative flow is written as 0.</param>
internal sealed class TraceFile(IFlowSource source, bool raiseNegatives)
{
    private const int Block = 1024;

    private readonly StepCalendar calendar = new(source.Step, source.Start);
    private readonly double[] flows = new double[Block * source.Sites.Count];
    private long values,
        negatives,
        outOfRange;

    /// <summary>About what has been written.</summary>
    public IEnumerable<string> Warnings()
    {
        string Share(long count) => $"{count:N0} of {values:N0} flows ({Figures.Number(100.0 * count / values)}%)";
        if (negatives > 0)
            yield return $"{Share(negatives)} are negative, and were written as {(raiseNegatives ? "0" : "they are. Use --negative zero to write 0 for them")}.";
        if (outOfRange > 0)
            yield return $"{Share(outOfRange)} were outside the range of the Box-Cox transform, and were put at its end.";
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
            for (long first = 0; first < steps; first += Block)
            {
                cancellation.ThrowIfCancellationRequested();
                int count = (int)Math.Min(Block, steps - first);
                trace.Fill(flows, Block, count);
                WriteRows(csv, $"{i + 1},", first, count);
            }

            outOfRange += trace.OutOfRange;
        }
    }

    private void WriteRows(TextWriter csv, string label, long first, int count)
    {
        Span<char> digits = stackalloc char[32];
        digits[0] = ',';
        for (int t = 0; t < count; t++)
        {
            csv.Write(label);
            csv.Write(calendar[first + t].ToString());
            for (int at = t; at < flows.Length; at += Block)
            {
                if (!double.IsFinite(flows[at]))
                    throw new InputException(
                        null,
                        $"By {calendar[first + t]} the flows have grown beyond any number.",
                        "Ask for fewer years, or use a stationary model."
                    );
                (values, negatives) = (values + 1, negatives + (flows[at] < 0 ? 1 : 0));
                (raiseNegatives ? Math.Max(0, flows[at]) : flows[at]).TryFormat(digits[1..], out int length, "G8");
                csv.Write(digits[..(length + 1)]);
            }

            csv.WriteLine();
        }
    }
}
