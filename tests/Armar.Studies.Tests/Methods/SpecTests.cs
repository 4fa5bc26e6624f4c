using Armar.Numerics.Lasso;
using Armar.Studies.Backtests;
using Armar.Studies.Methods.Users;
using Armar.Studies.Panels;
using Armar.Studies.Tests.Backtests;

namespace Armar.Studies.Tests.Methods;

public class SpecTests
{
    private static readonly Panel Data = Samples.Monthly(Samples.Persistent(8, 120));
    private static readonly BacktestOptions Small = new()
    {
        Targets = ["Y"],
        Horizons = [2],
        Window = 60,
        YLags = 4,
        FirstOrigin = Data.Timeline.Label(90),
    };

    [Theory]
    [InlineData("lasso")]
    [InlineData("armar-lasso")]
    [InlineData("gls-lasso")]
    [InlineData("farm-select")]
    public void Each_member_of_a_grid_forecasts_as_a_study_with_its_settings_does(string kind)
    {
        BacktestResult grid = Run($"g={kind}(criterion=aic|ebic,max-selected=1|6)");

        foreach (PenaltyCriterion criterion in new[] { PenaltyCriterion.Aic, PenaltyCriterion.Ebic })
        {
            foreach (int cap in new[] { 1, 6 })
            {
                var lasso = new LassoOptions { Criterion = criterion, MaxSelected = cap };
                BacktestResult alone = Backtest.Run(Data, Small with { Methods = [kind], Lasso = lasso });
                string member = $"g(criterion={criterion.ToString().ToLowerInvariant()},max-selected={cap})";
                Assert.Equal(Of(alone, kind), Of(grid, member));
            }
        }

        Assert.NotEqual(Of(grid, "g(criterion=aic,max-selected=1)"), Of(grid, "g(criterion=aic,max-selected=6)"));
    }

    [Fact]
    public void A_methods_keys_move_no_other_method()
    {
        BacktestResult plain = Run("ar,armar-lasso");

        BacktestResult more = Run("ar,armar-lasso,ardl-lasso(x-lags=20),short=armar-lasso(window=40,max-p=1)");

        Assert.Equal(Of(plain, "ar"), Of(more, "ar"));
        Assert.Equal(Of(plain, "armar-lasso"), Of(more, "armar-lasso"));
    }

    [Fact]
    public void A_methods_window_and_exclusions_act_as_the_studys_do()
    {
        string[] excluded = [Data.Names[1], Data.Names[2]];

        BacktestResult own = Run($"mine=lasso-y(window=40,exclude=[{string.Join(',', excluded)}])");

        BacktestResult study = Backtest.Run(
            Data,
            Small with
            {
                Methods = ["lasso-y"],
                Window = 40,
                Exclude = excluded,
            }
        );
        Assert.Equal(Of(study, "lasso-y"), Of(own, "mine"));
    }

    [Fact]
    public void A_study_files_table_gives_the_grid_that_a_spec_does()
    {
        var table = new Dictionary<string, object> { ["use"] = "lasso", ["max-selected"] = new[] { 1, 3 } };
        var keys = new Dictionary<string, object>
        {
            ["method"] = new Dictionary<string, object> { ["sparse"] = table },
        };

        BacktestResult fromTable = Backtest.Run(Data, Small with { Methods = ["mean:sparse"], Keys = keys });

        Assert.Equal(Run("sparse=lasso(max-selected=1|3),mean:sparse").Forecasts, fromTable.Forecasts);
        Assert.Equal(
            ["ar", "sparse(max-selected=1)", "sparse(max-selected=3)", "mean:sparse"],
            fromTable.Accuracy.Select(row => row.Method)
        );
    }

    [Fact]
    public void Best_takes_the_member_with_the_least_error_among_the_outcomes_known()
    {
        const int Horizon = 2;
        const int ErrorWindow = 10;
        string[] members = ["g(window=20)", "g(window=30)", "g(window=60)"];
        BacktestResult result = Backtest.Run(
            Data,
            Small with
            {
                Methods = ["g=ar-full(window=20|30|60),best:g"],
                FirstOrigin = null,
                ErrorWindow = ErrorWindow,
            }
        );
        ForecastRow[][] rows = [.. members.Select(name => result.Forecasts.Where(row => row.Method == name).ToArray())];

        int Pick(int origin)
        {
            int known = Math.Max(0, origin - Horizon + 1);
            double[] losses = Array.ConvertAll(rows, member =>
                member.Take(known).TakeLast(ErrorWindow).Sum(row => Math.Pow(row.Actual - row.Forecast, 2))
            );
            return Array.IndexOf(losses, losses.Min());
        }

        int[] picks = [.. Enumerable.Range(0, rows[0].Length).Select(Pick)];
        Assert.Equal(picks.Select((member, origin) => rows[member][origin].Forecast), Of(result, "best:g"));
        Assert.Equal([0, 1, 2], picks.Distinct().Order());
    }

    [Fact]
    public void Every_nth_origin_has_the_forecasts_that_it_has_among_all()
    {
        BacktestResult stepped = Backtest.Run(Data, Small with { Methods = ["ar"], OriginStep = 5 });

        Assert.Equal(Of(Run("ar"), "ar").Where((_, origin) => origin % 5 == 0), Of(stepped, "ar"));
    }

    [Fact]
    public void A_programs_method_takes_options_and_wins_over_a_built_in_name()
    {
        BacktestResult result = Backtest.Run(
            Data,
            Small with
            {
                Methods = ["ses(value=1.5|2)"],
                OwnMethods = [new Constant("ses")],
            }
        );

        Assert.Equal([1.5], Of(result, "ses(value=1.5)").Distinct());
        Assert.Equal([2.0], Of(result, "ses(value=2)").Distinct());
    }

    [Theory]
    [InlineData("ar", 1)]
    [InlineData("AR", 2)]
    public void Only_its_exact_name_takes_the_benchmarks_place(string name, int methods)
    {
        BacktestResult result = Backtest.Run(Data, Small with { Methods = [name], OwnMethods = [new Constant(name)] });

        Assert.Equal([7.0], Of(result, name).Distinct());
        Assert.Equal(methods, result.Accuracy.Count);
        Assert.Equal(1, result.Accuracy.Single(row => row.Method == "ar").RelativeRmsfe);
    }

    [Theory]
    [InlineData("lasso(critrion=aic)", "Did you mean 'criterion'?")]
    [InlineData("rw(criterion=aic)", "there is no such key for rw")]
    [InlineData("lasso(criterion=aic|bix)", "'bix' is not known")]
    [InlineData("lasso(criterion=aic", "a ')' is missing")]
    [InlineData("lasso(max-selected=5,10)", "Join a grid's values by |")]
    [InlineData("lasso(lambda=1,lambda=2)", "given twice")]
    [InlineData("a=lasso,a=rw", "two different methods are named 'a'")]
    [InlineData("ar=ar(y-lags=1|2)", "cannot be a grid")]
    [InlineData("g=ar(window=40|50),g(window=40)", "'g' is a method's name")]
    [InlineData("h=g(y-lags=2),g=ar(window=40)", "'g' is a method's name")]
    [InlineData("best(ar,lasso)", "as in best:ar+lasso-y")]
    [InlineData("mean:ar+best:rw", "cannot be a member of another")]
    [InlineData("a=mean:ar+rw,best:a+ar", "'a' is a combination")]
    [InlineData("sklearn.svm:SVR", "starts with its language")]
    [InlineData("lightgbm", "starts with its language")]
    [InlineData("lasso(window=10)", "Use a window of at least")]
    [InlineData("lasso(exclude=[nothing])", "'nothing'")]
    [InlineData("armar-lasso(max-p=1|2|3|4|5|6|7|8,max-q=1|2|3|4|5|6|7|8,y-lags=1|2|3|4|5|6|7|8)", "513 methods")]
    public void A_bad_spec_is_refused_with_its_cause(string spec, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Run(spec)).Message, StringComparison.Ordinal);

    [Fact]
    public void A_forecast_that_explodes_is_named_and_the_benchmark_is_not_blamed()
    {
        BacktestResult result = Backtest.Run(
            Data,
            Small with
            {
                Methods = ["wild(value=1e300)"],
                OwnMethods = [new Constant("wild")],
            }
        );

        result.AssertWarns("no-rmsfe", "wild(value=1e300)");
        Assert.Empty(result.Warned("no-relative-score"));
    }

    private static BacktestResult Run(string methods) => Backtest.Run(Data, Small with { Methods = [methods] });

    private static double[] Of(BacktestResult result, string method)
    {
        double[] forecasts = [.. result.Forecasts.Where(row => row.Method == method).Select(row => row.Forecast)];
        Assert.NotEmpty(forecasts);
        return forecasts;
    }

    private sealed record Constant(string Name) : IForecastMethod
    {
        public IReadOnlyDictionary<string, object> Options => new Dictionary<string, object> { ["value"] = 7.0 };

        public double Forecast(ForecastData data, MethodArguments options) => options.Get<double>("value");
    }
}
