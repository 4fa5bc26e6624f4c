using Armar.Studies.Backtests;
using Armar.Studies.Catalog;
using Armar.Studies.Methods.Users;
using Armar.Studies.Simulations;

namespace Armar.Studies.Tests.Simulations;

public sealed class OwnMethodTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private SimulationOptions Options =>
        new()
        {
            Study = _folder.Write("small.toml", Simulated.Small),
            Set = ["snr=1"],
            Methods = ["rw"],
            OwnMethods = [new Shrunk()],
        };

    [Fact]
    public void A_programs_method_runs_beside_the_others_and_only_its_forecasts_are_judged()
    {
        SimulationResult result = Simulation.Run(Options);

        Assert.Equal(1, Value(result, "shrunk", "rmsfe_ratio"));
        Assert.Null(Value(result, "shrunk", "coef_error"));
    }

    [Fact]
    public void Its_options_make_a_grid()
    {
        SimulationResult result = Simulation.Run(Options with { Methods = ["rw", "shrunk(weight=0.5|1)"] });

        Assert.Equal(3, result.Summary.DistinctBy(row => row.Method).Count());
        Assert.Equal(1, Value(result, "shrunk(weight=1)", "rmsfe_ratio"));
        Assert.NotEqual(1, Value(result, "shrunk(weight=0.5)", "rmsfe_ratio"));
    }

    [Fact]
    public void Its_stored_study_opens_without_the_program()
    {
        var study = new SimulationStudy(Options.ToSettings(), Options.OwnMethods);

        Assert.Equal(study.Definition.Fingerprint, StudyKinds.Open(study.Definition.ToBytes()).Definition.Fingerprint);
    }

    [Fact]
    public void An_experiment_that_makes_no_forecasts_refuses_it() =>
        Assert.Contains(
            "makes no forecasts",
            Assert
                .Throws<InputException>(() => Simulation.Run(Options with { Study = "paper-correlation", Set = null }))
                .Message,
            StringComparison.Ordinal
        );

    public void Dispose() => _folder.Dispose();

    private static double? Value(SimulationResult result, string method, string metric) =>
        result.Summary.Single(row => row.Method == method && row.Metric == metric).Value;

    private sealed class Shrunk : IForecastMethod
    {
        public string Name => "shrunk";

        public IReadOnlyDictionary<string, object> Options { get; } =
            new Dictionary<string, object> { ["weight"] = 1.0 };

        public double Forecast(ForecastData data, MethodArguments options) =>
            options.Get<double>("weight") * data.Target[^1];
    }
}
