using Armar.Studies.Backtests;
using Armar.Studies.Panels;
using Armar.Studies.Tests.Backtests;

namespace Armar.Studies.Tests.Panels;

public class TransformChoiceTests
{
    [Theory]
    [InlineData("stationary", 1)]
    [InlineData("random walk", 2)]
    [InlineData("twice integrated", 3)]
    [InlineData("growing", 5)]
    [InlineData("growing ever slower", 5)]
    [InlineData("with wandering growth", 6)]
    [InlineData("a rate near zero", 2)]
    public void Most_draws_of_a_process_get_its_code(string kind, int code)
    {
        int right = Enumerable
            .Range(0, 100)
            .Count(seed => TransformChoice.For(Draw(kind, new Draws(seed))).Code == code);

        Assert.InRange(right, 80, 100);
    }

    [Fact]
    public void A_rate_with_persistent_changes_is_far_less_often_differenced_twice_than_by_the_earlier_rule()
    {
        int earlier = DifferencedTwice("transform-version", 1);

        Assert.InRange(earlier, 20, 50);
        Assert.Equal(earlier, DifferencedTwice("auto-version", 2));
        Assert.InRange(DifferencedTwice("transform-version", 2), 0, earlier / 3);

        static int DifferencedTwice(string key, int version)
        {
            var options = new BacktestOptions
            {
                Targets = ["Y"],
                Window = 120,
                Horizons = [1],
                AutoTransform = true,
                Keys = new Dictionary<string, object> { [key] = version },
            };
            return Enumerable
                .Range(0, 50)
                .Select(seed => Samples.Monthly(Draw("a rate with persistent changes", new Draws(seed))))
                .Count(panel => new BacktestDesign(options.ToSettings(), panel).Series[0].Transform.Differences == 2);
        }
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(15_000, 5)]
    public void A_series_with_slow_cycles_keeps_its_logs_unless_it_may_be_a_percentage(double scale, int code)
    {
        int[] mended =
        [
            .. from seed in Enumerable.Range(0, 50)
            let levels = Draw("a rate with persistent changes", new Draws(seed)).Select(rate => scale * rate).ToArray()
            let chosen = TransformChoice.For(levels).Code
            where chosen != TransformChoice.For(levels, CodeRules.Version1).Code
            select chosen,
        ];

        Assert.InRange(mended.Length, 10, 50);
        Assert.All(mended, chosen => Assert.Equal(code, chosen));
    }

    [Fact]
    public void Series_without_noise_get_a_code_too()
    {
        Assert.Equal(1, TransformChoice.For([.. Enumerable.Repeat(3.0, 40)]).Code);
        Assert.Equal(2, TransformChoice.For([.. Enumerable.Range(-5, 40).Select(t => (double)t)]).Code);
    }

    [Fact]
    public void A_trending_target_with_no_code_draws_a_warning_and_one_with_a_code_does_not()
    {
        Panel panel = Samples.Monthly(Draw("growing", new Draws(1)));
        var options = new BacktestOptions { Targets = ["Y"], Methods = ["ar"] };
        static bool Warns(BacktestResult result) => result.Warned("non-stationary").Length > 0;

        Assert.True(Warns(Backtest.Run(panel, options)));
        Assert.False(Warns(Backtest.Run(panel, options with { AutoTransform = true })));
        Assert.False(
            Warns(Backtest.Run(panel, options with { Transforms = new Dictionary<string, int> { ["Y"] = 1 } }))
        );
        Assert.False(Warns(Backtest.Run(Samples.Monthly(Draw("stationary", new Draws(1))), options)));
    }

    [Fact]
    public void A_series_is_tested_on_the_first_window_that_it_fills()
    {
        Panel panel = Samples
            .Monthly(Draw("stationary", new Draws(1)), Draw("growing", new Draws(2)))
            .Changed((name, row, level) => name == "X1" && row is > 2 and < 58 ? double.NaN : level);

        Assert.Equal(5, new BacktestDesign(
                new BacktestOptions
                {
                    Targets = ["Y"],
                    Window = 60,
                    AutoTransform = true,
                }.ToSettings(),
                panel
            ).Series[1].Transform.Code);
    }

    [Fact]
    public void A_series_that_turns_negative_after_logs_were_chosen_does_not_end_the_run()
    {
        Panel panel = Samples
            .Monthly(Draw("stationary", new Draws(1)), Draw("growing", new Draws(2)))
            .Changed((name, row, level) => name == "X1" && row > 100 ? -level : level);

        BacktestResult result = Backtest.Run(
            panel,
            new BacktestOptions
            {
                Targets = ["Y"],
                Methods = ["lasso"],
                Window = 60,
                AutoTransform = true,
            }
        );

        result.AssertWarns("unsuitable-code", "X1");
    }

    private static double[] Draw(string kind, Draws draws) =>
        kind switch
        {
            "stationary" => [.. draws.Arma(132, 0.6).Select(value => 50 + value)],
            "random walk" => Sum(draws.Noise(132)),
            "twice integrated" => Sum(Sum(draws.Noise(132))).Select(value => value - 1000).ToArray(),
            "growing" => Grow(draws.Noise(132).Select(shock => 0.003 + (0.005 * shock))),
            "growing ever slower" => Grow(
                draws.Noise(132).Select((shock, t) => (0.005 * Math.Exp(-t / 50.0)) + (0.003 * shock))
            ),
            "with wandering growth" => Grow(Sum(draws.Noise(132)).Select(walk => 0.005 + (0.0001 * walk))),
            "a rate with persistent changes" => [.. Sum(draws.Arma(132, 0.9)).Select(walk => 9 + (0.01 * walk))],
            _ => [.. Sum(draws.Noise(132)).Select(walk => 3 + (0.2 * walk))],
        };

    private static double[] Grow(IEnumerable<double> rates) => [.. Sum([.. rates]).Select(log => 100 * Math.Exp(log))];

    private static double[] Sum(double[] changes) => [.. changes.Select((_, t) => changes[..(t + 1)].Sum())];
}
