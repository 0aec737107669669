namespace WaterSim.Core.Models;

/// <summary>
/// Something that can be simulated. A model is immutable and shared between threads; its runs hold the state.
/// </summary>
public interface IModel
{
    /// <summary>The model's outputs and the length of a replication.</summary>
    ModelInfo Info { get; }

    /// <summary>
    /// Makes a run, to be started many times. One thread uses it at a time. A run that is <see cref="IDisposable"/> is
    /// disposed.
    /// </summary>
    IRun CreateRun();

    /// <summary>
    /// How many steps the first <paramref name="years"/> years hold, counted from the start of the warm-up.
    /// </summary>
    long StepsIn(long years) => (long)Math.Round(years * Info.StepsPerYear);
}
