using WaterSim.Core.Input;
using WaterSim.Pywr.Conversion;

namespace WaterSim.Pywr.Tests.Conversion;

/// <summary>
/// What Pywr's own models leave out, worked from the definitions in its manual. The JSON is written with single quotes.
/// </summary>
public sealed class PywrConverterTests : IDisposable
{
    // A tank that falls from 100 by 20 a day, and a probe that takes whatever the parameter "p" comes to.
    private const string Probe = """
        'nodes': [
          {'name': 'tank', 'type': 'storage', 'max_volume': 100, 'initial_volume': 100},
          {'name': 'drain', 'type': 'output', 'max_flow': 20, 'cost': -1},
          {'name': 'all', 'type': 'AggregatedStorage', 'storage_nodes': ['tank']},
          {'name': 'well', 'type': 'input'},
          {'name': 'probe', 'type': 'output', 'max_flow': 'p', 'cost': -1}],
        'edges': [['tank', 'drain'], ['well', 'probe']]
        """;

    private const string FourDays = "'start': '2015-02-27', 'end': '2015-03-02', 'timestep': 1";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("watersim-");

    [Theory]
    [InlineData("'type': 'constant', 'value': 3, 'scale': 2, 'offset': 1", new double[] { 7, 7, 7, 7 })]
    [InlineData("'type': 'ArrayIndexedParameter', 'values': [4, 3, 9999, 1]", new double[] { 4, 3, 9999, 1 })]
    [InlineData(
        "'type': 'monthlyprofile', 'interp_day': 'first', 'values': [0, 0, 28, 59, 0, 0, 0, 0, 0, 0, 0, 0]",
        new double[] { 26, 27, 28, 29 }
    )]
    [InlineData(
        "'type': 'monthlyprofile', 'interp_day': 'last', 'values': [0, 28, 59, 0, 0, 0, 0, 0, 0, 0, 0, 0]",
        new double[] { 27, 28, 29, 30 }
    )]
    [InlineData(
        "'type': 'controlcurve', 'storage_node': 'tank', 'control_curves': [0.8, 0.5], 'values': [1, 2, 3]",
        new double[] { 1, 1, 2, 3 }
    )]
    [InlineData(
        "'type': 'controlcurve', 'storage_node': 'all', 'control_curve': 0.7, 'parameters': [5, {'type': 'constant', 'value': 6}]",
        new double[] { 5, 5, 6, 6 }
    )]
    [InlineData(
        "'type': 'controlcurveinterpolated', 'storage_node': 'tank', 'control_curve': 0.5, 'values': [0, 10, 60]",
        new double[] { 0, 4, 8, 20 }
    )]
    [InlineData(
        "'type': 'controlcurvepiecewiseinterpolated', 'storage_node': 'tank', 'control_curve': 0.5, 'values': [[10, 5], [100, 0]]",
        new double[] { 10, 8, 6, 80 }
    )]
    [InlineData(
        "'type': 'storagethreshold', 'storage_node': 'tank', 'threshold': 60, 'predicate': 'LE', 'values': [1, 2]",
        new double[] { 1, 1, 2, 2 }
    )]
    [InlineData(
        "'type': 'nodethreshold', 'node': 'drain', 'threshold': 30, 'values': [1, 2]",
        new double[] { 1, 2, 2, 2 }
    )]
    [InlineData(
        "'type': 'parameterthreshold', 'parameter': {'type': 'arrayindexed', 'values': [1, 2, 3, 2]}, 'threshold': 2, 'predicate': '=', 'values': [5, 6]",
        new double[] { 5, 6, 5, 6 }
    )]
    [InlineData(
        "'type': 'indexedarray', 'params': [7, 8], 'index_parameter': {'type': 'storagethreshold', 'storage_node': 'tank', 'threshold': 70}",
        new double[] { 7, 7, 8, 8 }
    )]
    [InlineData("'type': 'flow', 'node': 'drain', 'initial_value': 3", new double[] { 3, 20, 20, 20 })]
    [InlineData(
        "'type': 'aggregated', 'agg_func': 'mean', 'parameters': [1, {'type': 'flow', 'node': 'probe'}]",
        new double[] { 0.5, 0.75, 0.875, 0.9375 }
    )]
    [InlineData(
        "'type': 'negativemax', 'threshold': 2, 'parameter': {'type': 'arrayindexed', 'values': [-5, -1, 3, -4]}",
        new double[] { 5, 2, 2, 4 }
    )]
    [InlineData(
        "'type': 'division', 'numerator': 12, 'denominator': {'type': 'offset', 'offset': -1, 'parameter': {'type': 'arrayindexed', 'values': [2, 3, 4, 5]}}",
        new double[] { 12, 6, 4, 3 }
    )]
    [InlineData(
        "'type': 'polynomial1d', 'storage_node': 'tank', 'use_proportional_volume': true, 'coefficients': [1, -1, 100]",
        new double[] { 100, 64.2, 36.4, 16.6 }
    )]
    [InlineData(
        "'type': 'interpolatedvolume', 'node': 'tank', 'volumes': [0, 50, 100], 'values': [0, 10, 60]",
        new double[] { 60, 40, 20, 8 }
    )]
    [InlineData(
        "'type': 'interpolatedvolume', 'node': 'tank', 'volumes': [50, 90], 'values': [5, 9], 'interp_kwargs': {'bounds_error': false, 'fill_value': [1, 2]}",
        new double[] { 2, 8, 6, 1 }
    )]
    [InlineData(
        "'type': 'interpolatedvolume', 'node': 'tank', 'volumes': [0, 10, 30, 70, 100], 'values': [0, 1, 27, 343, 1000], 'interp_kwargs': {'kind': 'cubic'}",
        new double[] { 1000, 512, 216, 64 }
    )]
    [InlineData(
        "'type': 'dataframe', 'parse_dates': true, 'data': {'q': {'2015-01-01': 1, '2015-02-01': 2, '2015-03-01': 3}}",
        new double[] { 2, 2, 3, 3 }
    )]
    [InlineData(
        "'type': 'dataframe', 'parse_dates': true, 'data': {'q': {'2015-02-27': 1, '2015-03-06': 2, '2015-03-13': 3}}",
        new double[] { 1, 2, 2, 2 }
    )]
    public void A_parameter_has_Pywrs_values(string parameter, double[] expected) =>
        Study.Close(expected, Import($"{Probe}, 'parameters': {{'p': {{{parameter}}}}}").Series()["probe.delivered"]);

    [Theory]
    [InlineData("'start': '2015-03-02', 'end': '2015-03-05', 'timestep': 1", new double[] { 8, 8, 9, 9 })]
    [InlineData("'start': '2016-03-02', 'end': '2016-03-05', 'timestep': 1", new double[] { 8, 8, 9, 9 })]
    [InlineData("'start': '2015-12-16', 'end': '2016-01-01', 'timestep': 7", new double[] { 350, 357, 357 })]
    [InlineData("'start': '2015-01-15', 'end': '2015-02-15', 'timestep': 'M'", new double[] { 124, 224 })]
    public void A_weekly_profile_counts_29_February_in_every_year(string time, double[] expected)
    {
        string profile = $"{{'type': 'weeklyprofile', 'values': [{string.Join(", ", Enumerable.Range(0, 52))}]}}";

        Study.Close(expected, Import($"{Probe}, 'parameters': {{'p': {profile}}}", time).Series()["probe.delivered"]);
    }

    [Fact]
    public void A_delay_holds_water_back()
    {
        var study = Import(
            """
            'nodes': [
              {'name': 'rain', 'type': 'catchment', 'flow': {'type': 'arrayindexed', 'values': [1, 2, 3, 4]}},
              {'name': 'reach', 'type': 'DelayNode', 'days': 4, 'initial_flow': 5},
              {'name': 'sea', 'type': 'output'}],
            'edges': [['rain', 'reach'], ['reach', 'sea']]
            """,
            "'start': '2015-01-01', 'end': '2015-01-08', 'timestep': 2"
        );

        Study.Close([10, 10, 2, 4], study.Series()["sea.delivered"]);
    }

    [Fact]
    public void A_licence_starts_part_used_and_is_renewed_on_its_day()
    {
        var study = Import(
            """
            'nodes': [
              {'name': 'well', 'type': 'input'},
              {'name': 'town', 'type': 'output', 'max_flow': 4, 'min_flow': 1, 'cost': -1},
              {'name': 'permit', 'type': 'AnnualVirtualStorage', 'nodes': ['well'], 'factors': [2], 'max_volume': 14, 'initial_volume': 10, 'reset_month': 3}],
            'edges': [['well', 'town']]
            """
        );

        Study.Close([4, 1, 4, 3], study.Series()["town.delivered"]);
    }

    [Fact]
    public void Scenarios_become_alternatives_and_tables_are_looked_up()
    {
        File.WriteAllText(
            Path.Combine(folder.FullName, "sizes.csv"),
            "A note\nzone;kind;size\nnorth;town;3\nnorth;farm;5\n"
        );
        File.WriteAllText(
            Path.Combine(folder.FullName, "more.json"),
            """{"tables": {"sizes": {"url": "sizes.csv", "sep": ";", "skiprows": 1, "index_col": [0, 1]}}}"""
        );

        var study = Import(
            Probe
                + """
                , 'includes': ['more.json'], 'scenarios': [{'name': 'dry or wet', 'size': 2}],
                'parameters': {
                  'p': {'type': 'aggregated', 'agg_func': 'product', 'parameters': ['2: size', {'type': 'constantscenario', 'scenario': 'dry or wet', 'values': [1, 10]}]},
                  '2: size': {'type': 'constant', 'table': 'sizes', 'column': 'size', 'index': ['north', 'farm']}}
                """
        );

        Assert.Equal((5, 50), (study.Series(0)["probe.delivered"][0], study.Series(1)["probe.delivered"][0]));
    }

    [Fact]
    public void Odd_names_are_kept_and_a_limit_covers_all_of_a_nodes_edges()
    {
        var study = Import(
            """
            'nodes': [
              {'name': 'a: #1, {x}', 'type': 'storage', 'max_volume': 20, 'initial_volume_pc': 0.5},
              {'name': 'null', 'type': 'link', 'max_flow': {'type': 'polynomial1d', 'storage_node': 'a: #1, {x}', 'coefficients': [0, 0.5]}},
              {'name': 'null_out', 'type': 'output', 'max_flow': 2, 'cost': -2},
              {'name': 'é', 'type': 'output', 'cost': -1}],
            'edges': [['a: #1, {x}', 'null'], ['null', 'null_out'], ['null', 'é']]
            """
        );

        Study.Close([3, 0.5, 0, 0], study.Series()["é.delivered"]);
    }

    [Theory]
    [InlineData("'type': 'rbfprofile'", "its type, rbfprofile, has no equivalent")]
    [InlineData("'type': 'constant', 'value': 1, 'wobble': 2", "its \"wobble\" has no equivalent")]
    [InlineData("'type': 'negative', 'parameter': 'p'", "\"p\" depends on itself")]
    [InlineData("'type': 'negative', 'parameter': 'q'", "no parameter \"q\"")]
    [InlineData("'type': 'aggregated', 'agg_func': 'median', 'parameters': [1]", "median")]
    [InlineData(
        "'type': 'storagethreshold', 'storage_node': 'tank', 'threshold': 1, 'values': [1, 2], 'ratchet': true",
        "ratchet"
    )]
    [InlineData("'type': 'controlcurve', 'storage_node': 'well', 'control_curve': 1", "\"well\" is not a storage")]
    [InlineData(
        "'type': 'interpolated', 'parameter': 1, 'x': [0, 1, 2], 'y': [0, 1, 4], 'interp_kwargs': {'kind': 'quadratic'}",
        "quadratic"
    )]
    [InlineData("'type': 'monthlyprofile', 'values': [1, 2]", "has 2 values, but needs 12")]
    [InlineData("'type': 'dataframe', 'url': 'gone.csv'", "no file")]
    [InlineData("'type': 'dataframe', 'data': {'q': {'2015-02-27': 1, '2015-02-28': 2}}", "nothing for 2015-03-01")]
    [InlineData(
        "'type': 'dataframe', 'data': {'q': {'2015-02-26': 1, '2015-02-27': 2, '2015-03-02': 2}}",
        "does not follow"
    )]
    [InlineData("'type': 'constant', 'value': -1", "would not run")]
    public void What_cannot_be_converted_exactly_is_refused_by_name(string parameter, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => Import($"{Probe}, 'parameters': {{'p': {{{parameter}}}}}")).Message
        );

    [Fact]
    public void Every_obstacle_is_listed_with_its_line()
    {
        var thrown = Assert.Throws<InputException>(() =>
            Import(
                """
                'nodes': [
                  {'name': 'a', 'type': 'KeatingAquifer'},
                  {'name': 'b', 'type': 'link', 'conversion_factor': 2},
                  {'name': 'c', 'type': 'AnnualVirtualStorage', 'nodes': ['b', 'd'], 'max_volume': 1},
                  {'name': 'd', 'type': 'LossLink', 'loss_factor': 0.1}],
                'edges': [['b', 'x'], ['d', 'b']]
                """
            )
        );

        Assert.Equal([2, 3, 4, 5, 6], thrown.Diagnostics.Select(diagnostic => diagnostic.Where!.Line));
    }

    public void Dispose() => folder.Delete(recursive: true);

    private Study Import(string body, string time = FourDays)
    {
        string path = Path.Combine(folder.FullName, "model.json");
        File.WriteAllText(path, $"{{'timestepper': {{{time}}}, {body}}}".Replace('\'', '"'));
        return new Study(PywrConverter.Convert(path, "study.yaml").Plan);
    }
}
