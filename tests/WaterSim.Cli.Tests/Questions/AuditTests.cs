namespace WaterSim.Cli.Tests.Questions;

public sealed class AuditTests
{
    [Fact]
    public void A_models_fault_names_its_point_as_it_does_in_a_run()
    {
        using var here = new Workspace();
        here.Write(
            "study.yaml",
            """
            model: {kind: gaussian, parameters: {x: 0}, mean: x, sd: 0.5 - x}
            search: {maximize: value, over: {x: {min: 0, max: 1}}, budget: {years: 1000}}
            """
        );

        here.Run("audit", "study.yaml", "--repeats", "2").Refused("\"sd\" came out as", "of the point x=");
    }
}
