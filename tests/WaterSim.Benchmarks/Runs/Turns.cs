namespace WaterSim.Benchmarks.Runs;

/// <summary>Times rivals in turns, so that a change in the machine's speed falls on all alike.</summary>
internal static class Turns
{
    private const int Rounds = 3;

    /// <summary>The least time that each rival reports.</summary>
    public static double[] Fastest(params Func<double>[] rivals)
    {
        double[] fastest = [.. rivals.Select(_ => double.PositiveInfinity)];
        for (int round = 0; round < Rounds; round++)
        {
            for (int i = 0; i < rivals.Length; i++)
                fastest[i] = Math.Min(fastest[i], rivals[i]());
        }

        return fastest;
    }
}
