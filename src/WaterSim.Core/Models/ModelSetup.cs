namespace WaterSim.Core.Models;

/// <summary>
/// What a study tells a plugin. The plugin's class has a public constructor that takes this, or one that takes nothing.
/// </summary>
/// <param name="Parameters">The study's parameters, in the order in which their values are given to a run.</param>
/// <param name="Years">Observed years in a replication.</param>
/// <param name="WarmupYears">Years simulated and discarded before those.</param>
public sealed record ModelSetup(IReadOnlyList<string> Parameters, int Years, int WarmupYears)
{
    /// <summary>Where a parameter stands among the values given to a run.</summary>
    /// <exception cref="ArgumentException">The study has no such parameter.</exception>
    public int IndexOf(string parameter)
    {
        int index = Parameters.ToList().IndexOf(parameter);
        if (index >= 0)
            return index;
        throw new ArgumentException(
            $"It needs the parameter \"{parameter}\", which the study's \"parameters\" do not have."
        );
    }
}
