using WaterSim.Documents.Writing;
using WaterSim.Studies.Models;
using WaterSim.Studies.Plans;
using WaterSim.Studies.Results;

namespace WaterSim.Studies.Reporting;

/// <summary>Writes <c>series.csv</c>: a few replications, step by step.</summary>
internal static class SeriesFile
{
    public const int AlternativeColumn = 0;
    public const int StepColumn = 1;
    public const int DateColumn = 2;

    private const string FirstColumns = "alternative,step,date";
    private const int MaxLettersInNumber = 32;

    /// <param name="plan">Null if the model cannot be built here; then the file has no rows.</param>
    public static void Write(
        TextWriter csv,
        Plan? plan,
        IReadOnlyList<TracedReplication> traces,
        CancellationToken cancellation
    )
    {
        bool hasHeader = false;
        foreach (var trace in traces)
        {
            if (plan?.Definition.Trace(plan.Model, trace.Replica) is not { } steps)
                break;

            if (!hasHeader)
                csv.WriteLine(string.Join(',', steps.Columns.Select(CsvText.Cell).Prepend(FirstColumns)));
            hasHeader = true;
            WriteRows(csv, CsvText.Cell(trace.Name), steps, cancellation);
        }

        if (!hasHeader)
            csv.WriteLine(FirstColumns);
    }

    private static void WriteRows(TextWriter csv, string alternative, StepTable steps, CancellationToken cancellation)
    {
        Span<char> digits = stackalloc char[MaxLettersInNumber];
        long step = 0;
        foreach (var (date, values) in steps.Rows)
        {
            cancellation.ThrowIfCancellationRequested();
            step++;
            csv.Write($"{alternative},{step},{date}");
            foreach (double value in values)
            {
                // Adding zero turns -0 into 0.
                csv.Write(',');
                if (double.IsFinite(value) && (value + 0.0).TryFormat(digits, out int length))
                    csv.Write(digits[..length]);
            }

            csv.WriteLine();
        }
    }
}
