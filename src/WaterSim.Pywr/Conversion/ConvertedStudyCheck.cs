using System.Text;
using WaterSim.Core.Input;
using WaterSim.Hydrology.Generation;
using WaterSim.Network.Reading;
using WaterSim.Pywr.Writing;
using WaterSim.Questions.Simulate;
using WaterSim.Studies.Plans;

namespace WaterSim.Pywr.Conversion;

/// <summary>Checks a converted study as <c>check</c> would, and that its record is read as it was meant.</summary>
internal static class ConvertedStudyCheck
{
    /// <param name="records">The text of the files that the study names.</param>
    public static Plan ReadBack(
        ConversionContext context,
        string studyName,
        string study,
        Dictionary<string, string> records
    )
    {
        var files = records.ToDictionary(file => file.Key, file => Encoding.UTF8.GetBytes(file.Value));
        var plan = Unpack(new StudyBundle(studyName, study, [], files, new Dictionary<string, string>()), context);
        if (plan.Definition is NetworkDefinition { Flows: { } flows } && !IsAsWritten(flows, plan, context))
        {
            throw context.Document.Root.Refusal(
                "its time series were not read back as they were written",
                "Look for extreme values in them."
            );
        }

        return plan;
    }

    private static Plan Unpack(StudyBundle bundle, ConversionContext context)
    {
        try
        {
            return new StudyReader(new Catalogue([new NetworkKind()], [new SimulateKind()])).Unpack(bundle);
        }
        catch (InputException exception)
        {
            var summary = Diagnostic.Error(
                context.Document.Root.Field.Where,
                "The converted study would not run, so it was not written.",
                "Correct in the Pywr model what the lines above show."
            );
            throw new InputException([.. exception.Diagnostics, summary]);
        }
    }

    private static bool IsAsWritten(IFlowSource flows, Plan plan, ConversionContext context)
    {
        var series = context.Series;
        int rows = series.Amounts(0).Count();
        double[] read = new double[flows.Sites.Count * rows];
        var trace = flows.CreateTrace();
        trace.Start(plan.Alternatives[0].Parameters, default);
        trace.Fill(read, rows, rows);

        var headings = Enumerable.Range(0, series.Count).Select(StepSeries.Heading).ToList();
        var written = flows.Sites.SelectMany(site => series.Amounts(headings.IndexOf(site)));
        return read.SequenceEqual(written) && flows.Start == context.Steps.Periods[0].First;
    }
}
