using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Generation;
using WaterSim.Hydrology.Records;

namespace WaterSim.Hydrology.Models;

/// <summary>
/// Daily flows by the method of fragments: each generated month takes the shape of a recorded month of about its size.
/// </summary>
/// <param name="Monthly">A model of each month's mean daily flow.</param>
internal sealed record FragmentsModel(PeriodicModel Monthly, FlowRecord Record) : FlowModel
{
    public override string Title => $"the method of fragments over {Monthly.Title}";

    public override IEnumerable<Marginal> Marginals => Monthly.Marginals;

    public override TraceRefusal? ReasonToRefuse(TraceOptions options)
    {
        if (new FragmentPool(Record).CoversTheYear)
            return Monthly.ReasonToRefuse(options);
        return new TraceRefusal(
            "some month of the year is never complete at all sites, so it has no daily pattern.",
            "Choose fewer sites, or \"fill\" the gaps."
        );
    }

    public override Func<IFlowTrace> TraceFactory(StepCalendar calendar, TraceOptions options)
    {
        var months = new StepCalendar(TimeStep.Month, calendar.Start);
        var createMonthlyTrace = Monthly.TraceFactory(months, options);
        var pool = new FragmentPool(Record);
        return () => new FragmentsTrace(createMonthlyTrace(), pool, months, calendar);
    }

    public override ModelResiduals Residuals(int site, double[] flows, StepCalendar calendar)
    {
        var days = new FlowRecord(calendar, [new RecordColumn(Sites[site].Name, flows)]);
        var months = days.Aggregate(TimeStep.Month);
        return Monthly.Residuals(site, months.Columns[0].Values, months.Calendar);
    }
}
