using MathNet.Numerics.Distributions;
using WaterSim.Core.Numerics;
using WaterSim.Core.Random;

namespace WaterSim.Core.Tests;

public sealed class RandomStreamTests
{
    // The philox4x32-10 lines of kat_vectors in Salmon et al.'s Random123, with pairs of words packed low first.
    [Theory]
    [InlineData(0UL, 0UL, 0UL, 0xe169c58d_6627e8d5, 0x9b00dbd8_bc57ac4c)]
    [InlineData(ulong.MaxValue, ulong.MaxValue, ulong.MaxValue, 0x41c83b0e_408f276d, 0x6d5451fd_a20bc7c6)]
    [InlineData(
        0x299f31d0_a4093822,
        0x85a308d3_243f6a88,
        0x03707344_13198a2e,
        0x94fdcceb_d16cfe09,
        0x24126ea1_5001e420
    )]
    public void Philox_gives_the_published_known_answers(
        ulong key,
        ulong counterLow,
        ulong counterHigh,
        ulong low,
        ulong high
    ) => Assert.Equal((low, high), Philox.Block(key, counterLow, counterHigh));

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 7)]
    [InlineData(5, 1000)]
    [InlineData((1L << 33) - 9, 64)]
    public void Drawing_many_at_once_gives_the_bits_of_drawing_one_at_a_time(long position, int count)
    {
        var stream = new RandomStreams(42, 3, 17).Stream(2);
        var many = new double[count];
        stream.Normal(position, many);
        Assert.Equal(Enumerable.Range(0, count).Select(i => stream.Normal(position + i)), many);
    }

    [Fact]
    public void No_draw_is_shared_between_seeds_purposes_repeats_alternatives_replications_or_channels()
    {
        var draws =
            from seed in new ulong[] { 1, 2 }
            from purpose in new[] { "select", "audit" }
            from repeat in Enumerable.Range(0, 3)
            from alternative in Enumerable.Range(0, 4)
            from replication in Enumerable.Range(0, 20)
            from channel in Enumerable.Range(0, 3)
            from position in Enumerable.Range(0, 20)
            select new RandomStreams(Seeds.Derive(seed, purpose, repeat), alternative, replication)
                .Stream(channel)
                .Bits(position);
        Assert.Equal(2 * 2 * 3 * 4 * 20 * 3 * 20, draws.Distinct().Count());
    }

    [Fact]
    public void Common_random_numbers_leave_the_alternative_out_of_the_address()
    {
        var first = new RandomStreams(9, 0, 5, Common: true);
        var second = first with { Alternative = 1 };
        Assert.Equal(first.Stream(0).Bits(0), second.Stream(0).Bits(0));
        Assert.Equal(
            3,
            new[] { first.Stream(0), first.Own(0), second.Own(0) }.Select(stream => stream.Bits(0)).Distinct().Count()
        );
    }

    [Fact]
    public void Normals_pass_a_Kolmogorov_Smirnov_test()
    {
        var values = new double[200_000];
        new RandomStreams(1, 0, 0).Stream(0).Normal(0, values);
        double gap = values
            .Order()
            .Select((value, i) => Math.Abs(Normal.CDF(0, 1, value) - ((i + 0.5) / values.Length)))
            .Max();

        // The 0.1% point of Kolmogorov's distribution.
        Assert.InRange(gap * Math.Sqrt(values.Length), 0, 1.95);
    }

    [Fact]
    public void Exp_log_and_the_normal_quantile_agree_with_other_libraries()
    {
        var random = new System.Random(1);
        for (int i = 0; i < 50_000; i++)
        {
            double x = (random.NextDouble() - 0.5) * (i % 2 == 0 ? 1400 : 4);
            double p = Math.Pow(random.NextDouble(), 1 + (i % 10));

            // A few units in the last place.
            Assert.Equal(1, PortableMath.Exp(x) / Math.Exp(x), 1e-15);
            Assert.Equal(1, PortableMath.Log(Math.Exp(x)) / Math.Log(Math.Exp(x)), 1e-15);
            Assert.Equal(Normal.InvCDF(0, 1, p), NormalQuantile.Of(p), 1e-13);
        }
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(double.NegativeInfinity)]
    [InlineData(0)]
    [InlineData(-800)]
    [InlineData(800)]
    [InlineData(double.Epsilon)]
    public void Exp_and_log_keep_the_usual_special_values(double x)
    {
        Assert.Equal(Math.Exp(x), PortableMath.Exp(x));
        Assert.Equal(Math.Log(x), PortableMath.Log(x), 1e-12);
    }
}
