using WaterSim.Hydrology.Calendars;
using WaterSim.Hydrology.Generation;
using WaterSim.Hydrology.Units;

namespace WaterSim.Hydrology.Models;

/// <summary>A way to make synthetic flows, fitted or stated. Its flows are in each site's own unit.</summary>
internal abstract record FlowModel
{
    public const int MaxSites = 500;

    public required TimeStep Step { get; init; }

    public required IReadOnlyList<FlowSite> Sites { get; init; }

    /// <summary>The first day after the record, where traces that continue it begin.</summary>
    public DateOnly? RecordUntil { get; init; }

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

    /// <summary>Why this model cannot make such traces, with what to do; null if it can.</summary>
    public virtual (string Message, string Fix)? Objection(TraceOptions options)
    {
        if (options.ParameterUncertainty)
            return (
                $"parameter uncertainty is drawn for ARMA models, and this is {Title}.",
                "Choose the arma model, or leave parameter uncertainty out."
            );
        return
            options.Initial == InitialFlows.Observed && Sites.FirstOrDefault(site => site.Last.Length == 0) is { } bare
            ? NoLastFlows(bare)
            : null;
    }

    /// <summary>Traces for which there is no <see cref="Objection"/>.</summary>
    public FlowSource Source(TraceOptions options)
    {
        var calendar = new StepCalendar(Step, options.Start ?? DefaultStart(options));
        return new FlowSource(Prepare(calendar, options))
        {
            Sites = [.. Sites.Select(site => site.Name)],
            Step = Step,
            Start = calendar.Start,
            IsStationary = IsStationary,
        };
    }

    /// <summary>Works out what all traces share, and returns their maker.</summary>
    public abstract Func<IFlowTrace> Prepare(StepCalendar calendar, TraceOptions options);

    /// <summary>
    /// The one-step errors at a site, and how many coefficients were fitted to whiten them; null if the model has none.
    /// </summary>
    public virtual (double[] Values, int Coefficients)? Residuals(int site, double[] flows, StepCalendar calendar) =>
        null;

    protected static (string Message, string Fix) NoLastFlows(FlowSite site) =>
        (
            $"the traces start from observed flows, and site \"{site.Name}\" has too few.",
            "End the record with valid flows (see \"until\" and \"fill\"), or give the site \"last\": its latest flows, oldest first."
        );

    private DateOnly DefaultStart(TraceOptions options)
    {
        if (RecordUntil is not { } next)
            return StepCalendar.DefaultStart;
        bool continues = options.Initial == InitialFlows.Observed || !IsStationary || Step == TimeStep.Year;
        return continues || next.DayOfYear == 1
            ? next
            : new DateOnly(Math.Min(next.Year + 1, DateOnly.MaxValue.Year), 1, 1);
    }
}

/// <param name="Unit">Null where nobody has said.</param>
internal sealed record FlowSite(string Name, FlowUnit? Unit = null)
{
    /// <summary>The latest observed flows, oldest first.</summary>
    public double[] Last { get; init; } = [];
}

/// <summary>Where a trace's first values come from.</summary>
internal enum InitialFlows
{
    /// <summary>
    /// The process's own distribution: exactly for normal innovations (WASIM2), else as <see cref="RandomShocks"/>.
    /// </summary>
    Stationary,

    /// <summary>Enough earlier innovations to leave a negligible share of the variance out (WASIM1).</summary>
    RandomShocks,

    /// <summary>The last observed flows.</summary>
    Observed,
}

internal sealed record TraceOptions
{
    public InitialFlows Initial { get; init; }

    /// <summary>Whether each trace draws its own parameters (WASIM3).</summary>
    public bool ParameterUncertainty { get; init; }

    public DateOnly? Start { get; init; }
}
