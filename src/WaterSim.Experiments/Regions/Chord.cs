namespace WaterSim.Experiments.Regions;

/// <summary>The part of a line that lies inside a region, as offsets from a point on it.</summary>
/// <param name="Backward">At most 0.</param>
/// <param name="Forward">At least 0.</param>
internal readonly record struct Chord(double Backward, double Forward)
{
    public double Length => Forward - Backward;

    /// <summary>The offsets that cut it into equal intervals, both ends included.</summary>
    public double[] EvenOffsets(int intervals)
    {
        var offsets = new double[intervals + 1];
        for (int i = 0; i <= intervals; i++)
            offsets[i] = Backward + (Length * i / intervals);
        return offsets;
    }

    public bool HasInside(double offset) => offset > Backward && offset < Forward;

    /// <summary>An offset, or the end that it lies beyond.</summary>
    public double Nearest(double offset) => Math.Max(Backward, Math.Min(Forward, offset));
}
