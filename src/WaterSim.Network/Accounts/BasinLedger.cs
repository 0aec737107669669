using WaterSim.Network.Basins;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Accounts;

/// <summary>A step's money and water, added up as the nodes and links report them.</summary>
internal sealed class BasinLedger
{
    public Term Cost { get; set; } = Term.Zero;

    public Term Benefit { get; set; } = Term.Zero;

    public Term UnprogrammedDeficit { get; set; } = Term.Zero;

    public Term Pumped { get; set; } = Term.Zero;

    /// <summary>Null if there is no power plant.</summary>
    public Term? Energy { get; set; }

    public Term Inflow { get; set; } = Term.Zero;

    public Term Drawn { get; set; } = Term.Zero;

    public Term Rain { get; set; } = Term.Zero;

    public Term Returned { get; set; } = Term.Zero;

    public Term Delivered { get; set; } = Term.Zero;

    public Term Spill { get; set; } = Term.Zero;

    public Term Evaporation { get; set; } = Term.Zero;

    public Term Losses { get; set; } = Term.Zero;

    /// <summary>The water that the basin holds between steps: in reservoirs, and in transit.</summary>
    public List<State> Stores { get; } = [];

    /// <summary>How well each demand is met, with its class if it has one.</summary>
    public List<(string? Class, DemandService Service)> Demands { get; } = [];

    public List<CapitalProject> Projects { get; } = [];
}
