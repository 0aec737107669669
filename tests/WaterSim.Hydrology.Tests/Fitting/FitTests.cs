using WaterSim.Core.Input;
using WaterSim.Hydrology.Adequacy;
using WaterSim.Hydrology.Fitting;
using WaterSim.Hydrology.Models;
using WaterSim.Hydrology.Records;
using WaterSim.Inflows.Fits;

namespace WaterSim.Hydrology.Tests.Fitting;

public sealed class FitTests
{
    [Theory]
    [InlineData("nile.csv")]
    [InlineData("gota.csv")]
    [InlineData("mississippi.csv")]
    public void Fits_agree_with_the_exact_likelihood_of_R(string name)
    {
        var rows = Repository.Reference("fits.csv").Where(row => row["record"] == name).ToList();
        Assert.NotEmpty(rows);
        foreach (var row in rows)
        {
            var options = new FitOptions(ModelFamily.Arma)
            {
                Order = new(int.Parse(row["p"]), int.Parse(row["q"])),
                Transform = Enum.Parse<TransformKind>(row["transform"], true),
            };
            var fit = Process(Rivers.Shared(name), options);

            string[] terms = ["ar1", "ar2", "ma1", "ma2"];
            var estimate = fit.Estimate!;
            double[] errors = estimate.StandardErrors()!;
            foreach (var (i, term) in terms.Where(term => row[term] != "").Index())
            {
                Assert.Equal(double.Parse(row[term]), fit.Coefficients.Values[i], 0.002);
                Assert.Equal(1, errors[i] / double.Parse(row[$"se_{term}"]), 0.05);
            }

            Assert.Equal(double.Parse(row["loglik"]), estimate.LogLikelihood!.Value, 1e-3);
            Assert.Equal(1, fit.Marginal.Mean / double.Parse(row["mean"]), 1e-4);
            Assert.Equal(1, fit.NoiseSd / double.Parse(row["noise_sd"]), 1e-4);
        }
    }

    [Fact]
    public void The_MA_sign_is_that_of_R_both_ways()
    {
        var record = Rivers.Arma("mean: 0, noise_sd: 1, ar: [0.5], ma: [0.4]").Synthetic(20_000);

        var fit = Process(record, new(ModelFamily.Arma) { Order = new(1, 1) });

        // Standard errors are below 0.01 at this length.
        Assert.Equal(0.692, SeriesStatistics.Autocorrelation(record.Columns[0].Values, 1), 0.02);
        Assert.Equal(0.5, fit.Coefficients.Ar[0], 0.03);
        Assert.Equal(0.4, fit.Coefficients.Ma[0], 0.03);
    }

    [Fact]
    public void A_seasonal_ARIMA_model_is_recovered()
    {
        string last = string.Join(", ", Enumerable.Range(0, 13));
        var airline = Rivers.Stated(
            $"{{kind: arma, step: month, sites: {{a: {{mean: 0, noise_sd: 1, ma: [-0.4], seasonal_ma: [-0.6], differences: 1, seasonal_differences: 1, last: [{last}]}}}}}}"
        );

        var fit = Process(airline.Synthetic(2400), new(ModelFamily.Arma) { Order = new(0, 1, 1, 0, 1, 1) });

        // Three standard errors of sqrt((1 - theta^2) / n).
        Assert.Equal(-0.4, fit.Coefficients.Ma[0], 0.056);
        Assert.Equal(-0.6, fit.Coefficients.SeasonalMa[0], 0.049);
    }

    [Fact]
    public void Box_Cox_finds_the_power_that_made_the_flows()
    {
        var record = Rivers.Arma("mean: 10, noise_sd: 2.5, ar: [0.4], transform: box-cox, lambda: 0.5").Synthetic(5000);

        var fit = Process(record, new(ModelFamily.Arma) { Order = new(1, 0), Transform = TransformKind.BoxCox });

        Assert.Equal(0.5, fit.Marginal.Transform.Lambda, 0.08);
    }

    [Fact]
    public void Hurst_is_recovered_within_its_standard_error()
    {
        var record = Rivers.Stated("{kind: fgn, sites: {a: {mean: 10, sd: 2, hurst: 0.8}}}").Synthetic(2000);

        var fit = ((FractionalModel)record.Fitted(new(ModelFamily.Fgn))).Processes[0];

        Assert.InRange(fit.HurstError!.Value, 0.01, 0.02);
        Assert.Equal(0.8, fit.Hurst, 3 * fit.HurstError.Value);
    }

    [Fact]
    public void Thomas_Fiering_has_each_month_its_own_regression()
    {
        double[] ar = [.. Enumerable.Range(0, 12).Select(month => month % 2 == 0 ? 0.8 : 0.2)];
        var model = Rivers.Stated(
            $"{{kind: periodic-ar, step: month, sites: {{a: {{mean: 10, ar: [{string.Join(", ", ar)}], noise_sd: [{string.Join(", ", ar.Select(a => Math.Sqrt(1 - (a * a))))}]}}}}}}"
        );

        var fit = ((PeriodicModel)model.Synthetic(12 * 3000).Fitted(new(ModelFamily.ThomasFiering))).Processes[0];

        Assert.Equal(ar, fit.Ar.Select(row => row.Single()), (a, b) => Math.Abs(a - b) < 0.06);
    }

    [Fact]
    public void The_Nile_changes_after_1898_and_only_the_right_model_passes_review()
    {
        var auto = ReviewedFit.Of(Rivers.Nile, new(), Rivers.Nowhere);
        var white = ReviewedFit.Of(Rivers.Nile, new(ModelFamily.Arma) { Order = new(0, 0) }, Rivers.Nowhere);

        Assert.Equal("ARMA(1,1)", auto.Model.Title);
        Assert.Equal(1898, auto.Review.YearBefore(auto.Review.Sites[0].Change!));
        Assert.Empty(auto.Model.Warnings);
        Assert.Contains("residuals are autocorrelated", white.Model.Warnings[0]);
    }

    [Fact]
    public void The_portmanteau_test_rejects_white_noise_as_often_as_it_says()
    {
        int rejected = Rivers
            .Arma("mean: 0, noise_sd: 1")
            .Traces(2000, 300)
            .Count(noise => PortmanteauTest.Of(noise, 0)!.Probability < 0.05);

        // Three binomial errors around 5%, and Ljung and Box's known slight excess.
        Assert.InRange(rejected, 70, 150);
    }

    [Fact]
    public void A_short_record_is_refused_and_a_constant_one_is_kept()
    {
        static FlowRecord Constant(int years) =>
            Rivers.Read("year,flow\n" + string.Concat(Enumerable.Range(1950, years).Select(year => $"{year},7\n")));

        Assert.Contains("too short", Assert.Throws<InputException>(() => Constant(5).Fitted(new())).Message);
        Assert.All(ReviewedFit.Of(Constant(30), new(), Rivers.Nowhere).Model.Trace(50), flow => Assert.Equal(7, flow));
    }

    [Fact]
    public void Seasonal_terms_need_seasons()
    {
        var seasonal = new FitOptions(ModelFamily.Arma) { Order = new(0, 0, SeasonalP: 1) };

        Assert.Contains(
            "monthly and weekly",
            Assert.Throws<InputException>(() => Rivers.Nile.Fitted(seasonal)).Message
        );
    }

    private static ArmaProcess Process(FlowRecord record, FitOptions options) =>
        ((ArmaModel)record.Fitted(options)).Processes[0];
}
