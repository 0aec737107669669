using WaterSim.Core.Input;

namespace WaterSim.Studies.Plans;

/// <summary>One plan to be judged.</summary>
/// <param name="Parameters">
/// Every parameter's value, in the order of <see cref="ParameterSet.Names"/>. Never changed.
/// </param>
/// <param name="Where">Where it is defined; null for the lone <c>base</c> of a study that names none.</param>
internal sealed record Alternative(string Name, double[] Parameters, Location? Where = null);
