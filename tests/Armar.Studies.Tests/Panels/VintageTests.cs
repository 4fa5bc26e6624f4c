using System.Globalization;
using System.IO.Compression;
using Armar.Studies.Core;
using Armar.Studies.Forecasts;
using Armar.Studies.Nowcasts;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Reading;
using Armar.Studies.Tests.Nowcasts;
using Armar.Studies.Tests.Panels.Reading;

namespace Armar.Studies.Tests.Panels;

public sealed class VintageTests : IDisposable
{
    private const string Philadelphia = """
        DATE,GDP20M2,GDP20M3,GDP20M5
        2019:Q2,1,1,#N/A
        2019:Q3,2,2,2
        2019:Q4,3,3.5,3.5
        2020:Q1,#N/A,#N/A,4
        """;

    private const string Wide = """
        observation_date,GDP_20200201,GDP_20200301,GDP_20200501
        2019-04-01,1,1,
        2019-07-01,2,2,2
        2019-10-01,3,3.5,3.5
        2020-01-01,.,.,4
        """;

    private const string Long = """
        period_start_date,GDP,realtime_start_date,realtime_end_date
        2019-04-01,1,2020-02-01,2020-04-30
        2019-07-01,2,2020-02-01,
        2019-10-01,3,2020-02-01,2020-02-29
        2019-10-01,3.5,2020-03-01,.
        2020-01-01,4,2020-05-01,9999-12-31
        """;

    private const string FromApi = """
        realtime_start,realtime_end,date,value,series_id
        2020-05-01,9999-12-31,2020-01-01,4,GDP
        2020-02-01,2020-04-30,2019-04-01,1,GDP
        2020-05-01,9999-12-31,2019-04-01,.,GDP
        2020-02-01,9999-12-31,2019-07-01,2,GDP
        2020-03-01,9999-12-31,2019-10-01,3.5,GDP
        2020-02-01,2020-02-29,2019-10-01,3,GDP
        """;

    private const string Annotated = """
        Observation date,GDP,Realtime start date,Realtime end date,Remarks
        2019-10-01,3,2020-02-01,2020-02-29,advance

        2019-10-01,3.5,2020-03-01,,second
        2019-04-01,1,2020-02-01,2020-04-30,
        2019-07-01,2,2020-02-01,,
        2020-01-01,4,2020-05-01,,advance
        """;

    private static readonly double[] Months = new Draws(1).Walk(240);
    private static readonly double[] Quarters = Economy.Quarters(Months);

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(Philadelphia)]
    [InlineData(Wide)]
    [InlineData(Long)]
    [InlineData(FromApi)]
    [InlineData(Annotated)]
    public void Each_published_form_gives_one_series_with_its_vintages(string text)
    {
        Panel read = Samples.Read(text);
        Panel opened = PanelFormat.Load(new StudyDefinition("any", "{}", PanelFormat.Store(read, [""]))).Panel;

        foreach (Panel panel in new[] { read, opened })
        {
            Assert.Equal(["GDP"], panel.Names);
            Assert.Equal(["2020-02-01 1 2 3 NaN", "2020-03-01 1 2 3.5 NaN", "2020-05-01 NaN 2 3.5 4"], Vintages(panel));
            Assert.Equal([2, 3], panel.ReleaseOrigins);
            Assert.True(panel.Series[0].HasNamedDates);
        }
    }

    [Theory]
    [InlineData(
        "observation_date,GDP_20200201,GDP_20200301,GDP_20200501\n"
            + "2019-04-01,1,,\n2019-07-01,2,,\n2019-10-01,3,3.5,\n2020-01-01,,,4"
    )]
    [InlineData(
        "date,realtime_period,GDP\n2019-04-01,2020-02-01,1\n2019-07-01,2020-02-01,2\n2019-10-01,2020-02-01,3\n"
            + "2019-10-01,2020-03-01,3.5\n2020-01-01,2020-05-01,4"
    )]
    [InlineData(
        "date,vintage_date,GDP\n2019-04-01,2020-02-01,1\n2019-07-01,2020-02-01,2\n2019-10-01,2020-02-01,3\n"
            + "2019-10-01,2020-03-01,3.5\n2020-01-01,2020-05-01,4"
    )]
    public void Vintages_of_only_new_and_revised_values_keep_the_others(string text) =>
        Assert.Equal(
            ["2020-02-01 1 2 3 NaN", "2020-03-01 1 2 3.5 NaN", "2020-05-01 1 2 3.5 4"],
            Vintages(Samples.Read(text))
        );

    [Fact]
    public void A_rebased_vintage_that_begins_later_gets_no_values_in_the_old_base() =>
        Assert.Equal(
            ["2020-02-01 1 2 3 NaN", "2020-05-01 NaN 20 30 40"],
            Vintages(
                Samples.Read("date,GDP_20200201,GDP_20200501\n2019-Q2,1,\n2019-Q3,2,20\n2019-Q4,3,30\n2020-Q1,,40")
            )
        );

    [Fact]
    public void An_archive_is_read_past_its_readme()
    {
        using (ZipArchive archive = ZipFile.Open(_folder["GDP.zip"], ZipArchiveMode.Create))
        {
            archive.CreateEntryFromFile(_folder.Write("README.txt", "Series ID: GDP"), "README.txt");
            archive.CreateEntryFromFile(_folder.Write("data.csv", Long), "obs._by_real-time_period.csv");
        }

        Assert.Equal(Vintages(Samples.Read(Long)), Vintages(Panel.Read(_folder["GDP.zip"])));
    }

    [Fact]
    public void The_columns_stay_series_if_one_is_asked_for_or_they_cannot_be_vintages()
    {
        Assert.Equal(3, Samples.Read(Philadelphia, Samples.Wanting("GDP20M3")).Names.Count);
        Assert.Equal(3, Samples.Read(Wide, new ReadOptions { ReleaseDates = ReleaseDates.Contents }).Names.Count);
        Assert.Equal(3, Samples.Read(Philadelphia.Replace("GDP20M2", "GDP19M5")).Names.Count);
        Assert.Equal(3, Samples.Read(Wide.Replace("GDP_20200201", "JOBS")).Names.Count);
    }

    [Fact]
    public void A_vintages_projections_are_left_out_with_a_note()
    {
        Panel panel = Samples.Read($"{Wide}\n2020-04-01,5,5,5\n2020-07-01,6,6,6");

        Assert.Equal([2, 2, 4], panel.Series[0].Vintages.Select(vintage => vintage.Levels.Last));
        Assert.Contains(panel.Notes, note => note.Contains("projections"));
    }

    [Fact]
    public void Two_values_for_one_date_and_vintage_are_refused() =>
        Assert.Contains(
            "row 7: row 6 has another value",
            Assert.Throws<InputException>(() => Samples.Read($"{Long}\n2020-01-01,5,2020-06-01,")).Message
        );

    [Theory]
    [InlineData("2018-03.csv", "2018-03-01")]
    [InlineData("FRED-MD_2024m03.csv", "2024-03-01")]
    [InlineData("v2_20180329.xlsx", "2018-03-29")]
    [InlineData("gdp 2018-03-29.csv.gz", "2018-03-29")]
    [InlineData("2018Q1.csv", "2018-03-01")]
    [InlineData("2018.csv", "")]
    [InlineData("2018-13.csv", "")]
    [InlineData("1959-01_to_2018-02.csv", "")]
    public void A_files_name_gives_its_date(string name, string date) =>
        Assert.Equal(date, ReleaseNames.OfFile(name)?.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture) ?? "");

    [Theory]
    [InlineData("ROUTPUT65Q4", "ROUTPUT", 1965, 11)]
    [InlineData("M102M10", "M1", 2002, 10)]
    public void A_columns_name_gives_its_series_and_date(string name, string series, int year, int month) =>
        Assert.Equal((series, new DateTime(year, month, 1)), ReleaseNames.OfColumn(name));

    [Fact]
    public void A_release_is_never_dated_before_its_last_period_is_over()
    {
        WriteGdp("2018-12.csv", 76);
        WriteGdp("2019-05.csv", 77);

        Panel panel = Panel.Read(_folder.Root);

        Assert.Equal([new(2019, 1, 1), new DateTime(2019, 5, 1)], panel.Series[0].Vintages.Select(one => one.Date));
        Assert.Contains(panel.Notes, note => note.Contains("as early as their names say: 2018-12.csv"));
    }

    [Theory]
    [InlineData(ReleaseDates.Names, "2018-Q4 2018-Q4 2019-Q1")]
    [InlineData(ReleaseDates.Contents, "2019-Q1 2019-Q1")]
    public void A_quarter_that_came_out_late_is_not_known_before_its_release(ReleaseDates dating, string known)
    {
        NowcastResult result = Nowcast.Run(
            WithLateQuarter(dating),
            Economy.Options with
            {
                AsOf = [-1, 0, 1],
                FirstDate = "2019-Q2",
                LastDate = "2019-Q2",
                Methods = ["ar"],
            }
        );

        IEnumerable<string> through = result.Table("forecasts.csv").Select(row => row.Text("known_through"));
        Assert.Equal(known, string.Join(' ', through));
    }

    [Fact]
    public void Todays_nowcast_is_not_dated_before_the_latest_release() =>
        Assert.All(Nowcast.Run(WithLateQuarter(ReleaseDates.Names), Economy.Options).Nowcasts, row =>
            Assert.Equal("2019-11", row.Origin)
        );

    [Fact]
    public void A_release_that_ends_before_an_earlier_one_serves_no_origin()
    {
        WriteGdp("2019-02.csv", 76);
        WriteGdp("2019-08.csv", 78);
        WriteGdp("2019-09.csv", 77);

        Assert.Equal([75, 77], Panel.Read(_folder.Root).ReleaseOrigins);
    }

    [Fact]
    public void A_forecast_is_that_of_the_latest_release()
    {
        WriteGdp("2019-02.csv", 76);
        string latest = WriteGdp("2019-05.csv", 77);
        var options = new ForecastOptions { Targets = ["GDP"], Methods = ["ar"] };

        Assert.Equal(
            Forecast.Run(Panel.Read(latest), options).Forecasts,
            Forecast.Run(Panel.Read(_folder.Root), options).Forecasts
        );
        Assert.Contains(
            "revisions from after that date",
            Assert
                .Throws<InputException>(() =>
                    Forecast.Run(Panel.Read(_folder.Root), options with { Origin = "2018-Q4" })
                )
                .Message
        );
    }

    [Fact]
    public void Values_that_are_shared_with_an_earlier_release_read_as_they_did() => Draws.ForAll(20, draws =>
        {
            double[] earlier = draws.Noise(100);
            double[] values = [.. earlier.Select(value => draws.Uniform(0, 1) < 0.02 ? double.NaN : value), 1];
            Observations plain = Observations.Of(values, 7);
            Observations shared = plain.SharedWith(Observations.Of(earlier, 7).SharedWith(null));

            foreach (var (one, other) in new[] { (plain, shared), (plain.Select(Math.Sqrt), shared.Select(Math.Sqrt)) })
            {
                Assert.True(one.HasValuesOf(other));
                Assert.Equal(one.Window(-3, 140), other.Window(-3, 140));
                Assert.Equal(one.Window(-3, 140), Enumerable.Range(-3, 144).Select(row => other[row]));
            }
        });

    private static IEnumerable<string> Vintages(Panel panel) =>
        panel
            .Series[0]
            .Vintages.Select(vintage =>
                FormattableString.Invariant(
                    $"{vintage.Date:yyyy-MM-dd} {string.Join(' ', vintage.Levels.Window(0, 3))}"
                )
            );

    /// <summary>The first quarter of 2019 comes out in July. The monthly series ends in September.</summary>
    private Panel WithLateQuarter(ReleaseDates dating)
    {
        WriteGdp("2019-02.csv", 76);
        WriteGdp("2019-07.csv", 77);
        WriteGdp("2019-11.csv", 78);
        Panel gdp = Panel.Read(_folder.Root, new ReadOptions { ReleaseDates = dating });
        return Economy.Join(gdp, Economy.Of(Frequency.Monthly, "A", Months[..237], 5));
    }

    /// <summary>Each release is rebased, so that no two agree.</summary>
    private string WriteGdp(string name, int quarters)
    {
        IEnumerable<string> lines = Quarters[..quarters]
            .Select((level, t) => FormattableString.Invariant($"{2000 + (t / 4)}Q{(t % 4) + 1},{level * quarters}"));
        return _folder.Write(name, string.Join('\n', ["date,GDP", "Transform:,5", .. lines]));
    }
}
