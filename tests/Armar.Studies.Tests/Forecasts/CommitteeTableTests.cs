using System.IO.Compression;
using System.Xml.Linq;
using Armar.Studies.Forecasts;
using Armar.Studies.Panels;
using Armar.Studies.Runs;
using static Armar.Studies.Tests.Forecasts.MadeForecasts;

namespace Armar.Studies.Tests.Forecasts;

public sealed class CommitteeTableTests : IDisposable
{
    private const string Formula = "=1+1 <b>";

    /// <summary>Up to 2006-08.</summary>
    private static readonly double[] Levels = Walk(new Draws(1).Noise(80));

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_workbook_has_growth_or_average_levels_as_numbers_and_names_as_text()
    {
        Write(Frequency.Monthly, lastHorizon: 5);

        // The forecast is of no change, so the path stays at the last level.
        double Mean(int first, int months) => Enumerable.Range(first, months).Average(t => Levels[Math.Min(t, 79)]);
        double Growth(int first, int months, int back) =>
            100 * ((Mean(first, months) / Mean(first - back, months)) - 1);
        (int First, int Months)[] periods = [(60, 12), (72, 12), (72, 3), (75, 3), (78, 3), (81, 3)];
        XElement[][] rows = Rows();
        Assert.Equal(
            ["target", "figure", "2005", "2006", "2006-Q1", "2006-Q2", "2006-Q3", "2006-Q4"],
            rows[2].Select(cell => cell.Value)
        );
        AssertRow(rows[3], "P", periods.Select(period => Growth(period.First, period.Months, 12)));
        AssertRow(rows[4], "P", periods[2..].Select(period => Growth(period.First, 3, 3)));
        AssertRow(rows[5], Formula, periods.Select(period => Mean(period.First, period.Months)));
        Assert.DoesNotContain(rows.SelectMany(row => row).Elements(), part => part.Name.LocalName == "f");
        Assert.Contains(
            @"\multicolumn{2}{c}{observed}",
            File.ReadAllText(_folder["report/tables/outlook.tex"]),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_second_sheet_has_each_date_with_its_interval()
    {
        ForecastResult result = Write(Frequency.Monthly, lastHorizon: 3, options =>
            options with
            {
                Methods = ["bvar"],
            }
        );

        XElement[][] rows = Rows(sheet: 2);
        FutureRow[] prices = [.. result.Forecasts.Where(row => row.Target == "P")];
        Assert.Equal(["2006-09", "2006-10", "2006-11"], rows[2][5..].Select(cell => cell.Value));
        Assert.Equal(
            ["P bvar % y/y baseline forecast", "P bvar level baseline lower", $"{Formula} bvar level baseline upper"],
            new[] { rows[3], rows[7], rows[11] }.Select(row => string.Join(' ', row[..5].Select(cell => cell.Value)))
        );
        AssertRow(rows[3], "P", prices.Select(row => row.YearOnYear.Value), labels: 5);
        AssertRow(rows[7], "P", prices.Select(row => row.LevelInterval.Value.Lower), labels: 5);
        AssertRow(rows[8], "P", prices.Select(row => row.LevelInterval.Value.Upper), labels: 5);
    }

    [Fact]
    public void Both_sheets_say_what_a_scenario_assumes()
    {
        Write(Frequency.Monthly, lastHorizon: 4, options => options with { Methods = ["bvar"], Assume = ["P=+3%"] });

        Assert.All([Rows(), Rows(sheet: 2)], rows =>
            Assert.Contains("P 3% above its baseline", rows[^1][0].Value, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void The_earlier_round_stands_below_the_baseline_as_far_as_it_reached()
    {
        var execution = new ExecutionOptions { Folder = _folder["june"] };
        double[] june = [.. Levels[..78].Select(level => level + 1)];
        Write(Frequency.Monthly, lastHorizon: 4, options => options with { Execution = execution }, june);

        Write(Frequency.Monthly, lastHorizon: 4, options => options with { Since = execution.Folder });

        // That round reached October, so it has neither 2006 nor its last quarter.
        static double Mean(double[] levels, int first, int months) =>
            Enumerable.Range(first, months).Average(t => levels[Math.Min(t, levels.Length - 1)]);
        (int First, int Months)[] periods = [(60, 12), (72, 3), (75, 3), (78, 3)];
        double[] before = [.. periods.Select(period => Mean(june, period.First, period.Months))];
        XElement[][] rows = Rows();
        Assert.Equal(["baseline", "before", "change"], rows[7..10].Select(row => row[2].Value));
        AssertRow(
            rows[4],
            "P",
            periods.Select((one, k) => 100 * ((before[k] / Mean(june, one.First - 12, one.Months)) - 1)),
            labels: 3
        );
        AssertRow(rows[8], Formula, before, labels: 3);
        AssertRow(
            rows[9],
            Formula,
            periods.Select((one, k) => Mean(Levels, one.First, one.Months) - before[k]),
            labels: 3
        );
    }

    [Fact]
    public void Annual_data_has_years_alone()
    {
        Write(Frequency.Annual, lastHorizon: 2);

        Assert.Equal(["target", "figure", "2079", "2080", "2081"], Rows()[2].Select(cell => cell.Value));
    }

    [Theory]
    [InlineData(Frequency.Weekly)]
    [InlineData(Frequency.Daily)]
    public void Periods_that_fill_no_quarter_give_no_table(Frequency frequency)
    {
        Write(frequency, lastHorizon: 2);

        Assert.False(File.Exists(_folder["report/outlook.xlsx"]));
    }

    private static void AssertRow(XElement[] cells, string target, IEnumerable<double> expected, int labels = 2)
    {
        Assert.Equal((target, "inlineStr"), (cells[0].Value, cells[0].Attribute("t")?.Value));
        XElement[] numbers = [.. cells[labels..].Where(cell => cell.Value.Length > 0)];
        Assert.All(numbers, cell => Assert.Null(cell.Attribute("t")));
        Assert.Equal(expected, numbers.Select(cell => (double)cell), (one, other) => Math.Abs(one - other) < 1e-9);
    }

    private ForecastResult Write(
        Frequency frequency,
        int lastHorizon,
        Func<ForecastOptions, ForecastOptions> change = null,
        double[] levels = null
    )
    {
        levels ??= Levels;
        var panel = Panel.Create(frequency, new DateTime(2000, 1, 1), ["P", Formula], [levels, levels]);
        var options = new ForecastOptions
        {
            Targets = ["all"],
            Methods = ["no-change"],
            Horizons = [.. Enumerable.Range(1, lastHorizon)],
            Window = 40,
            YLags = 1,
            ErrorWindow = 1,
            Transforms = new Dictionary<string, int> { ["P"] = 5 },
        };
        ForecastResult result = Forecast.Run(panel, change?.Invoke(options) ?? options);
        result.WriteReport(_folder["report"]);
        return result;
    }

    private XElement[][] Rows(int sheet = 1)
    {
        using ZipArchive book = ZipFile.OpenRead(_folder["report/outlook.xlsx"]);
        Assert.All(book.Entries, entry => Assert.Equal(1980, entry.LastWriteTime.Year));
        using Stream stream = book.GetEntry($"xl/worksheets/sheet{sheet}.xml").Open();
        return
        [
            .. from row in XDocument.Load(stream).Descendants()
            where row.Name.LocalName == "row"
            select row.Elements().ToArray(),
        ];
    }
}
