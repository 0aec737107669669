namespace WaterSim.Experiments.Inference;

/// <summary>Rounding in decimal digits, as a number is written.</summary>
internal static class Rounding
{
    /// <summary>To so many significant digits.</summary>
    public static double ToDigits(double value, int digits) => double.Parse(value.ToString($"G{digits}"));

    /// <summary>
    /// To eight significant digits, which are the same on every machine. MathNet's exp and log come from the platform
    /// and may differ in the last bit, which must not reach a result.
    /// </summary>
    public static double Portable(double value) => double.Parse(value.ToString("E7"));
}
