using System.Diagnostics;

namespace WaterSim.Ecosystem.Accounts;

/// <summary>A number that an actor notes in every step.</summary>
internal sealed record ActorMeasure(string Name, Accumulation Accumulation, bool IsVolume = false, bool IsMoney = false)
{
    /// <summary>What to divide a sum over so many steps by.</summary>
    public double Divisor(int steps, int stepsPerYear) =>
        Accumulation switch
        {
            Accumulation.Flow => (double)steps / stepsPerYear,
            Accumulation.Level => steps,
            Accumulation.Total or Accumulation.Detail => 1,
            _ => throw new UnreachableException(),
        };
}

/// <summary>How a measure's steps become one number.</summary>
internal enum Accumulation
{
    /// <summary>Steps add up to a year, and years are averaged.</summary>
    Flow,

    /// <summary>Steps are averaged.</summary>
    Level,

    /// <summary>All steps add up, as the parts of a present value do.</summary>
    Total,

    /// <summary>Shown step by step, and never summarised.</summary>
    Detail,
}
