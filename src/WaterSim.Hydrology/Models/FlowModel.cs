using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Generation;

namespace WaterSim.Hydrology.Models;

/// <summary>A way to make synthetic flows, fitted or stated. Its flows are in each site's own unit.</summary>
internal abstract record FlowModel
{
    public const int MaxSites = 500;

    public required TimeStep Step { get; init; }

    public required IReadOnlyList<FlowSite> Sites { get; init; }

    /// <summary>The first day after the record, where traces that continue it begin.</summary>
    public DateOnly? ContinuesFrom { get; init; }

    /// <summary>How the model came to be chosen, in sentences.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Faults of the fit, which go wherever the model goes.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Such as "ARMA(1,1) of logarithms".</summary>
    public abstract string Title { get; }

    /// <summary>Each site's link between scores and flows; none for a model that resamples flows.</summary>
    public virtual IEnumerable<Marginal> Marginals => [];

    /// <summary>False if the flows wander, and so must start from observed ones.</summary>
    public virtual bool IsStationary => true;

    /// <summary>Whether such traces go on from the last observed flows.</summary>
    public bool ContinuesRecord(TraceOptions options) => options.Initial == InitialFlows.Observed || !IsStationary;

    /// <summary>Why this model cannot make such traces; null if it can.</summary>
    public virtual TraceRefusal? ReasonToRefuse(TraceOptions options)
    {
        if (options.ParameterUncertainty)
        {
            return new TraceRefusal(
                $"parameter uncertainty is drawn for ARMA models, and this is {Title}.",
                "Choose the arma model, or leave parameter uncertainty out."
            );
        }

        if (options.Initial != InitialFlows.Observed)
            return null;

        var unobserved = Sites.FirstOrDefault(site => site.LastFlows.Length == 0);
        return unobserved is null ? null : TooFewLastFlows(unobserved);
    }

    /// <param name="options">For which there is no <see cref="ReasonToRefuse"/>.</param>
    public FlowSource Source(TraceOptions options)
    {
        var calendar = new StepCalendar(Step, options.Start ?? DefaultStart(options));
        return new FlowSource(TraceFactory(calendar, options))
        {
            Columns = [.. Sites.Select(site => new SourceColumn(site.Name, site.Quantity, site.Unit))],
            Step = Step,
            Start = calendar.Start,
            IsStationary = IsStationary,
        };
    }

    /// <summary>Works out what all traces share, and returns the function that creates one.</summary>
    public abstract Func<IFlowTrace> TraceFactory(StepCalendar calendar, TraceOptions options);

    /// <summary>What the model leaves unexplained of some flows at a site; null if it only resamples flows.</summary>
    public virtual ModelResiduals? Residuals(int site, double[] flows, StepCalendar calendar) => null;

    protected static TraceRefusal TooFewLastFlows(FlowSite site) =>
        new(
            $"the traces start from observed flows, and site \"{site.Name}\" has too few.",
            "End the record with valid flows (see \"until\" and \"fill\"), "
                + "or give the site \"last\": its latest flows, oldest first."
        );

    // Where the record ends if it matters, and otherwise the January after.
    private DateOnly DefaultStart(TraceOptions options)
    {
        if (ContinuesFrom is not { } next)
            return StepCalendar.DefaultStart;
        if (ContinuesRecord(options) || Step == TimeStep.Year || next.DayOfYear == 1)
            return next;
        return new DateOnly(Math.Min(next.Year + 1, DateOnly.MaxValue.Year), 1, 1);
    }
}
