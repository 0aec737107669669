using MathNet.Numerics.Distributions;
using WaterSim.Experiments.Inference;
using WaterSim.Experiments.Selection;

namespace WaterSim.Experiments.Tests.Selection;

public sealed class SelectionConstantsTests
{
    [Fact]
    public void Two_stage_constants_match_the_reference_table()
    {
        Assert.All(Repository.Reference("h.csv"), row =>
        {
            int k = int.Parse(row["k"]);
            int firstStage = int.Parse(row["first_stage"]);
            double probability = double.Parse(row["probability"]);
            Assert.Equal(
                double.Parse(row["dudewicz_dalal"]),
                SelectionConstants.Of(SelectionMethod.DudewiczDalal, k, firstStage, probability),
                1e-4
            );
            Assert.Equal(
                double.Parse(row["rinott"]),
                SelectionConstants.Of(SelectionMethod.Rinott, k, firstStage, probability),
                1e-4
            );
        });
    }

    [Theory]
    [InlineData(0.6)]
    [InlineData(0.95)]
    [InlineData(0.999999)]
    public void A_first_stage_of_two_gives_the_quantile_of_a_difference_of_Cauchy_variables(double probability)
    {
        double expected = 2 * Math.Tan(Math.PI * (probability - 0.5));
        Assert.Equal(
            expected,
            SelectionConstants.Of(SelectionMethod.DudewiczDalal, 2, 2, probability),
            expected * 1e-5
        );
        Assert.Equal(expected, SelectionConstants.Of(SelectionMethod.Rinott, 2, 2, probability), expected * 1e-5);
    }

    [Fact]
    public void An_endless_first_stage_gives_the_normal_constant()
    {
        Assert.Equal(
            Math.Sqrt(2) * 1.644854,
            SelectionConstants.Of(SelectionMethod.DudewiczDalal, 2, 1_000_000, 0.95),
            1e-4
        );
        Assert.Equal(Math.Sqrt(2) * 1.644854, SelectionConstants.Of(SelectionMethod.Rinott, 2, 1_000_000, 0.95), 1e-4);
    }

    [Fact]
    public void Run_lengths_match_Vicens_and_Schaake_table_3()
    {
        // The paper reads h = 4.40 from a table, and so prints 136 for the third.
        double h = SelectionConstants.Of(SelectionMethod.DudewiczDalal, 4, 30, 0.995);
        double[] variances = [3.00e12, 2.23e12, 7.03e12, 3.18e12];

        Assert.Equal(4.37717, h, 1e-5);
        Assert.Equal([58.0, 43, 135, 61], variances.Select(variance => TwoStageSelector.Total(h, variance, 1e6, 31)));
    }

    [Theory]
    [InlineData(2, 11, 1.81)]
    [InlineData(3, 6, 2.15)]
    [InlineData(6, 5, 2.39)]
    public void Nelson_and_Matejcik_constant_is_Dunnetts_one_sided_value(
        int alternatives,
        int firstStage,
        double dunnett
    ) =>
        Assert.Equal(
            dunnett,
            SelectionConstants.Of(SelectionMethod.NelsonMatejcik, alternatives, firstStage, 0.95),
            0.005
        );

    [Fact]
    public void Kim_and_Nelson_constant_follows_its_closed_form()
    {
        double eta = (Math.Pow(2 * 0.05 / 9, -2.0 / 19) - 1) / 2;
        Assert.Equal(Math.Sqrt(2 * eta * 19), SelectionConstants.Of(SelectionMethod.KimNelson, 10, 20, 0.95), 1e-6);
    }

    [Theory]
    [InlineData(10, 11, 3.2)]
    [InlineData(30, 135, 134.69)]
    public void Dudewicz_and_Dalal_weights_give_the_variance_that_the_proof_needs(
        int firstStage,
        int total,
        double needed
    )
    {
        double weight = DudewiczDalal.Weight(firstStage, total, needed);
        Assert.Equal(
            1 / needed,
            (weight * weight / firstStage) + ((1 - weight) * (1 - weight) / (total - firstStage)),
            1e-12
        );
    }

    [Theory]
    [InlineData(0.025, 4)]
    [InlineData(1e-6, 29)]
    [InlineData(0.001, 2500)]
    public void Student_quantiles_match_MathNet(double tail, int freedom) =>
        Assert.Equal(-StudentT.InvCDF(0, 1, freedom, tail), Distributions.StudentQuantile(tail, freedom), 1e-5);
}
