using Armar.Studies.Backtests;
using Armar.Studies.Catalog;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Studies.Tests.Backtests;

public class ForecastDesignTests
{
    [Theory]
    [InlineData(
        "target = 'CPIAUCS'",
        "s.toml, line 1, key 'target': the data has no series 'CPIAUCS'. Did you mean 'CPIAUCSL'?"
    )]
    [InlineData("window = 100", "name the series to forecast")]
    [InlineData(
        "target = 'RPI'\nwindow = 500",
        "line 2, key 'window': a window of 500 periods leaves nothing to test at horizon 12, as the target has "
            + "419 periods once transformed. Use a window of at most 407."
    )]
    [InlineData("target = 'RPI'\nwindow = 30\nhorizons = 24", "Use a window of at least 38")]
    [InlineData("target = 'RPI'\nwindow = 'long'", "'long' is not a whole number")]
    [InlineData("target = 'RPI'\nhorizons = [0]", "'0' is not a whole number from 1")]
    [InlineData("target = 'RPI'\nhorizons = []", "the list is empty")]
    [InlineData("target = 'RPI'\nhorizons = 400", "horizon 400 with 12 lags needs 819")]
    [InlineData("target = 'RPI'\nmethods = ['armar-laso']", "Did you mean 'armar-lasso'?")]
    [InlineData("target = 'RPI'\nfirst-origin = '2030-01'", "run from 1985-01 to 2019-12")]
    [InlineData(
        "target = 'RPI'\nwindow = 132\nfirst-origin = '1990-01'",
        "the first full window of 132 periods ends in 1996-01"
    )]
    [InlineData("target = 'RPI'\nfirst-origin = '2019-06'", "Start in 2018-12 or earlier.")]
    [InlineData(
        "target = 'RPI'\nfirst-origin = '2010-01'\nlast-origin = '2009-01'",
        "2009-01 is before the first origin"
    )]
    [InlineData("target = 'RPI'\ntransform = { RPI = 8 }", "'8' is not a whole number from 1 to 7")]
    [InlineData("target = 'RPI'\ntransform = 'RPI'", "as in RPI=5")]
    [InlineData("target = 'RPI'\nlambda = -1", "not zero or a positive number")]
    [InlineData("target = 'RPI'\nfirst-origin = 2007-01", "s.toml, line 2: this is not valid TOML")]
    [InlineData("target = 'RPI'\n\n[[methods]\nkind = 1", "s.toml, line 3: this is not valid TOML")]
    [InlineData("[[methods]\nkind = 1", "s.toml, line 1: this is not valid TOML")]
    [InlineData("target = 'RPI'\nhorizons = [1,\n[x", "s.toml, line 3: this is not valid TOML")]
    public void A_bad_setting_gets_its_place_and_its_cure(string toml, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => Design(toml, Samples.Example)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void The_log_of_a_negative_value_is_refused_where_the_study_reads_it()
    {
        Panel panel = Samples.Example.Changed((name, row, level) => (name, row) is ("M2SL", 13) ? -3.5 : level);

        Assert.Equal(
            "M2SL is -3.5 in 1986-02, but its transform code 6 takes its log. "
                + "Correct the value, or choose another code, as in --transform M2SL=3.",
            Assert.Throws<InputException>(() => Design("target = 'RPI'", panel)).Message
        );
        Assert.Equal(132, Design("target = 'RPI'\nfirst-origin = '2007-01'", panel).Window);
    }

    [Theory]
    [InlineData(Frequency.Monthly, 400, 132, 12, new[] { 1, 12 })]
    [InlineData(Frequency.Monthly, 60, 40, 10, new[] { 1 })]
    [InlineData(Frequency.Quarterly, 200, 80, 4, new[] { 1, 4 })]
    [InlineData(Frequency.Annual, 24, 16, 2, new[] { 1 })]
    public void Defaults_suit_the_frequency_and_the_length(
        Frequency frequency,
        int periods,
        int window,
        int lags,
        int[] horizons
    )
    {
        ForecastDesign design = Design(
            "",
            Panel.Create(frequency, new DateTime(1950, 1, 1), ["Y"], Samples.Persistent(1, periods))
        );

        Assert.Equal(
            (window, lags, window - 1, periods - 2),
            (design.Window, design.MethodSettings.Get(MethodKeys.YLags), design.FirstOrigin, design.LastOrigin)
        );
        Assert.Equal(horizons, design.Horizons);
    }

    [Fact]
    public void A_name_with_a_comma_can_be_a_target()
    {
        Panel panel = Panel.Create(
            Frequency.Monthly,
            new DateTime(2000, 1, 1),
            ["Prices", "Prices, core", "Jobs"],
            Samples.Persistent(3, 60)
        );
        Assert.Equal([1, 2], Design("target = 'prices, core,Jobs'", panel).Targets);
    }

    [Fact]
    public void Spelling_and_defaults_make_no_other_study_and_a_stored_study_opens_as_itself()
    {
        StudyDefinition terse = Study("target = 'rpi'\nmethods = 'lasso,rw'\nhorizons = '1-2'\ntransform = 'gs10=1'");
        StudyDefinition full = Study(
            "horizons = [2, 1]\nwindow = 132\nmethods = ['rw', 'ar', 'lasso']\ntarget = ['RPI']\n[transform]\nGS10 = 1"
        );

        Assert.Equal(terse.Fingerprint, full.Fingerprint);
        Assert.Equal(terse.ToBytes(), StudyKinds.Open(terse.ToBytes()).Definition.ToBytes());
        Assert.Equal(
            ["y-lags is 12 there and 3 here"],
            Study("target = 'RPI'\ny-lags = 3").Differences(Study("target = 'RPI'"))
        );
    }

    private static BacktestDesign Design(string toml, Panel panel) =>
        new BacktestDesign(StudyFile.Parse(toml, "s.toml"), panel);

    private static StudyDefinition Study(string toml) =>
        new BacktestStudy(
            StudyFile.Parse(toml, "s.toml"),
            Samples.Example,
            [.. Samples.Example.Names.Select(_ => "")]
        ).Definition;
}
