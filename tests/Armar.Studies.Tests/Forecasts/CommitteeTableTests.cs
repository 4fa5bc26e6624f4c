using System.IO.Compression;
using System.Xml.Linq;
using Armar.Studies.Forecasts;
using Armar.Studies.Panels;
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
            File.ReadAllText(_folder["tables/outlook.tex"]),
            StringComparison.Ordinal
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

        Assert.False(File.Exists(_folder["outlook.xlsx"]));
    }

    private static void AssertRow(XElement[] cells, string target, IEnumerable<double> expected)
    {
        Assert.Equal((target, "inlineStr"), (cells[0].Value, cells[0].Attribute("t")?.Value));
        XElement[] numbers = [.. cells[2..].Where(cell => cell.Value.Length > 0)];
        Assert.All(numbers, cell => Assert.Null(cell.Attribute("t")));
        Assert.Equal(expected, numbers.Select(cell => (double)cell), (one, other) => Math.Abs(one - other) < 1e-9);
    }

    private void Write(Frequency frequency, int lastHorizon)
    {
        var panel = Panel.Create(frequency, new DateTime(2000, 1, 1), ["P", Formula], [Levels, Levels]);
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
        Forecast.Run(panel, options).WriteReport(_folder.Root);
    }

    private XElement[][] Rows()
    {
        using ZipArchive book = ZipFile.OpenRead(_folder["outlook.xlsx"]);
        Assert.All(book.Entries, entry => Assert.Equal(1980, entry.LastWriteTime.Year));
        using Stream sheet = book.GetEntry("xl/worksheets/sheet1.xml").Open();
        return
        [
            .. from row in XDocument.Load(sheet).Descendants()
            where row.Name.LocalName == "row"
            select row.Elements().ToArray(),
        ];
    }
}
