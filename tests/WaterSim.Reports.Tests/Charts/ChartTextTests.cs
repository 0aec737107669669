using WaterSim.Reports.Charts;

namespace WaterSim.Reports.Tests.Charts;

public sealed class ChartTextTests
{
    [Theory]
    [InlineData("upper dam", "upper dam")]
    [InlineData("upper  dams", "upper dams")]
    [InlineData("upper river dam", "upper\nriver dam")]
    [InlineData("upper river dam and its canal", "upper\nriver dam …")]
    [InlineData("Afsluitdijk", "Afsluitdijk")]
    [InlineData("Afsluitdijken", "Afsluitdij…")]
    [InlineData("💧💧💧💧💧💧💧💧💧💧💧", "💧💧💧💧💧💧💧💧💧💧…")]
    public void A_label_is_broken_at_spaces_and_cut_short_at_a_whole_letter(string text, string shown) =>
        Assert.Equal(shown, ChartText.Wrap(text, lettersInLine: 10, maxLines: 2));

    [Theory]
    [InlineData(5e-17, "0")]
    [InlineData(0.00002, "2e-5")]
    [InlineData(0.30000000000000004, "0.3")]
    [InlineData(1871, "1871")]
    [InlineData(-25_000, "-25,000")]
    [InlineData(1_250_000, "1.25M")]
    [InlineData(3e9, "3bn")]
    [InlineData(4e15, "4e15")]
    public void A_tick_is_short_and_a_year_has_no_comma(double value, string shown) =>
        Assert.Equal(shown, ChartText.Tick(value));
}
