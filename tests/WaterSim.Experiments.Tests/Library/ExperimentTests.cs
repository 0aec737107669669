using WaterSim.Experiments.Library;

namespace WaterSim.Experiments.Tests.Library;

public sealed class ExperimentTests
{
    private static readonly double[] Slippage = [0, 0, 1, 0];

    [Theory]
    [InlineData(SelectionProcedure.DudewiczDalal)]
    [InlineData(SelectionProcedure.Auto)]
    public void A_delegate_is_selected_as_often_as_guaranteed_when_the_best_leads_by_the_indifference(
        SelectionProcedure procedure
    )
    {
        const int Repeats = 1000;
        int right = Enumerable.Range(1, Repeats).Count(seed => BestOn(seed) == 2);

        // Three standard errors below 0.9.
        Assert.InRange(right, 872, 990);

        int BestOn(int seed)
        {
            var options = new SelectionOptions
            {
                Indifference = 1,
                Maximize = true,
                Probability = 0.9,
                Procedure = procedure,
                Seed = (ulong)seed,
            };
            return Experiment.Select([0, 1, 2, 3], Replicate, options).Best;
        }

        // The alternatives use different draws, so that common random numbers cannot make the choice easy.
        static double Replicate(int alternative, ReplicationRandom random)
        {
            double[] draws = [.. Slippage.Select(_ => random.NextNormal())];
            return Slippage[alternative] + (4 * draws[alternative]);
        }
    }

    [Fact]
    public void Every_kind_of_draw_depends_on_the_replication_alone()
    {
        List<string> Draws(int wasted)
        {
            List<string> seen = [];
            Experiment.Select(
                ["a", "b"],
                Replicate,
                new SelectionOptions
                {
                    Indifference = 9,
                    Maximize = true,
                    FirstStage = 5,
                    Procedure = SelectionProcedure.KimNelson,
                }
            );
            return seen;

            double Replicate(string name, ReplicationRandom random)
            {
                var bytes = new byte[4];
                random.NextBytes(bytes);
                seen.Add(
                    $"{Convert.ToHexString(bytes)} {random.Next()} {random.Next(int.MinValue, int.MaxValue)} {random.NextInt64()} {random.NextSingle()}"
                );
                double value = random.NextDouble();
                random.GetItems([1, 2], wasted);
                return value;
            }
        }

        var draws = Draws(wasted: 0);
        Assert.Equal(draws, Draws(wasted: 7));
        Assert.Equal((10, 5), (draws.Count, draws.Distinct().Count()));
    }

    [Fact]
    public void The_interval_is_Students()
    {
        // 1, 3, 1, 3, 1: mean 1.8, variance 1.2, and t(0.975; 4) = 2.776.
        int calls = 0;
        var options = new SelectionOptions
        {
            Indifference = 50,
            Maximize = false,
            FirstStage = 5,
            Procedure = SelectionProcedure.Rinott,
        };
        var result = Experiment.Select([0, 100], (offset, _) => offset + (calls++ % 5 % 2 == 0 ? 1 : 3), options);

        Assert.Equal((0, 5L), (result.Best, result.Alternatives[0].Replications));
        Assert.Equal(1.8, result.Alternatives[0].Mean, 1e-12);
        Assert.Equal(2.776 * Math.Sqrt(1.2 / 5), result.Alternatives[0].HalfWidth, 1e-3);
    }

    [Fact]
    public void A_first_stage_that_saw_nothing_puts_the_assumptions_in_doubt()
    {
        var options = new SelectionOptions
        {
            Indifference = 0.5,
            Maximize = false,
            Procedure = SelectionProcedure.DudewiczDalal,
        };

        Assert.True(
            Experiment
                .Select([1, 2], (cost, random) => random.NextDouble() < 1e-9 ? 1e9 : cost, options)
                .AssumptionsInDoubt
        );
        Assert.False(
            Experiment.Select([1, 2], (cost, random) => cost + random.NextNormal(), options).AssumptionsInDoubt
        );
    }

    [Fact]
    public void Faults_name_their_cause()
    {
        var sound = new SelectionOptions { Indifference = 1, Maximize = true };
        var invalid = new SelectionOptions
        {
            Indifference = 1,
            Maximize = true,
            Procedure = SelectionProcedure.Rinott,
            CommonRandomNumbers = true,
        };

        Assert.Contains(
            "common random",
            Assert.Throws<ArgumentException>(() => Experiment.Select([1, 2], (_, _) => 0, invalid)).Message
        );
        Assert.Contains(
            "two alternatives",
            Assert.Throws<ArgumentException>(() => Experiment.Select([1], (_, _) => 0, sound)).Message
        );
        Assert.StartsWith(
            "Replication 1 of \"dam\" failed",
            Assert
                .Throws<InvalidOperationException>(() =>
                    Experiment.Select(["weir", "dam"], (name, _) => name == "dam" ? double.NaN : 0, sound)
                )
                .Message
        );
    }
}
