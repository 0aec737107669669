using WaterSim.Core.Numerics;

namespace WaterSim.Core.Tests;

public sealed class NearZeroTests
{
    // From the C library's log1p and expm1.
    [Theory]
    [InlineData(1e-300, 1e-300, 1e-300)]
    [InlineData(1e-17, 1e-17, 1e-17)]
    [InlineData(-3e-16, -3.0000000000000004e-16, -2.9999999999999994e-16)]
    [InlineData(1e-12, 9.999999999995e-13, 1.0000000000005e-12)]
    [InlineData(-1e-07, -1.0000000500000033e-07, -9.999999500000016e-08)]
    [InlineData(0.003, 0.002995508979798479, 0.003004504503377026)]
    [InlineData(-0.5, -0.6931471805599453, -0.3934693402873666)]
    [InlineData(-0.999, -6.907755278982136, -0.631752495386337)]
    [InlineData(1.0, 0.6931471805599453, 1.718281828459045)]
    [InlineData(39.0, 3.6888794541139363, 8.659340042399374e+16)]
    [InlineData(700.0, 6.55250788703459, 1.0142320547350045e+304)]
    public void Log1p_and_Expm1_keep_all_their_digits(double x, double log1p, double expm1)
    {
        const double FewRoundings = 1e-15;

        Assert.Equal(1, PortableMath.Log1p(x) / log1p, FewRoundings);
        Assert.Equal(1, PortableMath.Expm1(x) / expm1, FewRoundings);
    }

    [Fact]
    public void They_end_where_the_logarithm_and_the_exponential_do()
    {
        Assert.Equal(0, PortableMath.Log1p(0));
        Assert.Equal(double.NegativeInfinity, PortableMath.Log1p(-1));
        Assert.Equal(double.PositiveInfinity, PortableMath.Log1p(double.PositiveInfinity));
        Assert.Equal(double.NaN, PortableMath.Log1p(-2));
        Assert.Equal(-1, PortableMath.Expm1(double.NegativeInfinity));
        Assert.Equal(double.PositiveInfinity, PortableMath.Expm1(1000));
        Assert.Equal(double.NaN, PortableMath.Expm1(double.NaN));
    }
}
