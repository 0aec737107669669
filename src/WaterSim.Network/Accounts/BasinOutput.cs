using WaterSim.Core.Models;
using WaterSim.Network.Compiler;

namespace WaterSim.Network.Accounts;

/// <summary>An output that a basin can report. Its term is only built, and only run, if a study uses it.</summary>
internal sealed class BasinOutput(Output output, Func<Term> build, bool isAlwaysReported = false)
{
    private readonly Lazy<Term> value = new(build);

    public Output Output => output;

    public bool IsAlwaysReported => isAlwaysReported;

    /// <summary>The output for the period since the last observation.</summary>
    public Term Value => value.Value;
}
