using Armar.Studies.Nowcasts;
using Armar.Studies.Panels;

namespace Armar.Studies.Tests.Nowcasts;

/// <summary>Output runs to 2014-11 and GDP to 2014-Q3, so the data is that of 2014-12.</summary>
public class DatingTests
{
    private const int Months = 179;

    [Theory]
    [InlineData(true, 1)]
    [InlineData(true, 4)]
    [InlineData(true, 13)]
    [InlineData(false, 3)]
    [InlineData(false, 13)]
    public void A_column_that_runs_ahead_neither_dates_the_data_nor_is_read_beyond_that_date(bool countsDays, int ahead)
    {
        NowcastResult result = Nowcast.Run(Data(countsDays, ahead), Economy.Options);
        NowcastResult cut = Nowcast.Run(
            Data(countsDays, ahead, cutAfter: 1),
            Economy.Options with
            {
                PublicationLags = new Dictionary<string, int> { ["PLAN"] = 0 },
            }
        );

        Assert.Equal(
            [("2014-Q4", "2014-12"), ("2015-Q1", "2014-12")],
            result.By("auto").Select(row => (row.Date, row.Origin))
        );
        Assert.Equal(cut.By("auto").Select(row => row.Forecast), result.By("auto").Select(row => row.Forecast));
        result.AssertWarns("runs-ahead", "PLAN");
    }

    [Fact]
    public void Past_nowcasts_have_the_lags_that_the_other_columns_show()
    {
        NowcastOptions options = Economy.Options with { AsOf = [0], FirstDate = "2013-Q1" };

        NowcastRow[] rows = Nowcast.Run(Data(countsDays: true, ahead: 13), options).By("auto");

        Assert.Equal(("2013-Q1", "2012-Q4"), (rows[0].Date, rows[0].KnownThrough));
    }

    [Theory]
    [InlineData(1, "2015-01")]
    [InlineData(2, "2015-02")]
    public void A_survey_that_is_out_a_month_or_two_sooner_dates_the_data(int ahead, string today)
    {
        NowcastResult result = Nowcast.Run(Data(countsDays: false, ahead), Economy.Options);

        Assert.Equal(today, result.Nowcasts[0].Origin);
        Assert.Empty(result.Warned("runs-ahead"));
    }

    [Fact]
    public void The_former_dating_can_be_had_and_names_the_quarter_that_it_skips()
    {
        NowcastResult result = Nowcast.Run(
            Data(countsDays: true, ahead: 5),
            Economy.Options with
            {
                Keys = new Dictionary<string, object> { ["dated-by-latest"] = true },
            }
        );

        Assert.Equal(("2015-Q1", "2015-05"), (result.Nowcasts[0].Date, result.Nowcasts[0].Origin));
        result.AssertWarns("overdue-period", "GDP").Saying("GDP in 2014-Q4");
    }

    private static Panel Data(bool countsDays, int ahead, int cutAfter = int.MaxValue)
    {
        var draws = new Draws(1);
        double[] output = draws.Walk(Months);
        double[] plan =
        [
            .. Enumerable
                .Range(0, Months + Math.Min(ahead, cutAfter))
                .Select(_ => countsDays ? draws.Between(20, 23) : draws.Normal()),
        ];
        return Economy.Join(
            Economy.Of(Frequency.Quarterly, "GDP", Economy.Quarters(output), code: 5),
            Economy.Of(Frequency.Monthly, "OUTPUT", output, code: 5),
            Economy.Of(Frequency.Monthly, "PLAN", plan)
        );
    }
}
