using OxyPlot;
using WaterSim.Reports.Pages;

namespace WaterSim.Reports.Charts;

/// <summary>One thing drawn on a <see cref="Chart"/>.</summary>
/// <param name="Name">Its entry in the legend; null for none.</param>
internal abstract record Layer(string? Name)
{
    public const int Grey = -1;

    /// <summary>
    /// A place in the colour-blind-safe palette (0 blue, 1 vermilion, 2 green, 3 orange, and three more), or
    /// <see cref="Grey"/>.
    /// </summary>
    public int Colour { get; init; }

    /// <summary>The values that the y axis must reach down to.</summary>
    public virtual IEnumerable<double> Heights => [];

    protected virtual OxyColor Paint => PlotStyle.Colour(Colour);

    /// <summary>As in <see cref="LegendEntry.Mark"/>.</summary>
    protected abstract string LegendMark { get; }

    public abstract void AddTo(PlotModel plot);

    public LegendEntry? ToLegendEntry() => Name is null ? null : new(Name, PlotStyle.Css(Paint), LegendMark);
}
