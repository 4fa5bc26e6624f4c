using Armar.Studies.Panels;

namespace Armar.Studies.Tests.Panels.Reading;

/// <summary>Years that run from July to June are never shuffled into calendar years.</summary>
public sealed class FiscalYearTests : IDisposable
{
    private static readonly string[] Months = "Jul Aug Sep Oct Nov Dec Jan Feb Mar Apr May Jun".Split(' ');
    private static readonly int[] Years = [2015, 2016, 2017, 2018, 2019, 2020];
    private static readonly int[] Rows = [.. Enumerable.Range(0, 12 * Years.Length)];

    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData(false, "'2015 Jan' follows '2015 Dec'")]
    [InlineData(true, "'2020 Dec' follows '2020 Jan'")]
    public void Months_beside_a_fiscal_year_are_refused(bool newestFirst, string cause)
    {
        IEnumerable<string> rows = Rows.Select(t => $"{Years[t / 12]},{Months[t % 12]},{t}.5");

        var error = Assert.Throws<InputException>(() => Read("Year,Month,a", newestFirst ? rows.Reverse() : rows));

        Assert.Contains($"{cause}, so the years seem to be fiscal", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Months_under_a_fiscal_year_are_refused()
    {
        string[] rows =
        [
            $",{string.Join(',', Rows.Select(t => Months[t % 12]))}",
            $"a,{string.Join(',', Rows.Select(t => t + 0.5))}",
        ];

        var error = Assert.Throws<InputException>(() =>
            Read($",{string.Join(',', Rows.Select(t => Years[t / 12]))}", rows)
        );

        Assert.Contains("fiscal", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void With_calendar_years_as_advised_they_are_read_in_order()
    {
        Panel panel = Read("Year,Month,a", Rows.Select(t => $"{2015 + ((t + 6) / 12)},{Months[t % 12]},{t}.5"));

        Assert.Equal(Rows.Select(t => t + 0.5), panel.Series[0].Dense());
    }

    [Fact]
    public void A_table_of_fiscal_years_by_months_gives_annual_series_either_way_round()
    {
        Panel down = Read(
            $"Year,{string.Join(',', Months)}",
            Years.Select(year => $"{year},{string.Join(',', Months.Select((_, month) => Value(year, month)))}")
        );
        Panel across = Read(
            $"Month,{string.Join(',', Years)}",
            Months.Select((name, month) => $"{name},{string.Join(',', Years.Select(year => Value(year, month)))}")
        );

        foreach (Panel panel in (Panel[])[down, across])
        {
            Assert.Equal(Months, panel.Names);
            Assert.Equal(Years.Select(year => Value(year, 6)), panel.Series[6].Dense());
        }

        static double Value(int year, int month) => (12 * (year - 2015)) + month + 0.5;
    }

    public void Dispose() => _folder.Dispose();

    private Panel Read(string header, IEnumerable<string> rows) =>
        Panel.Read(_folder.Write("data.csv", string.Join('\n', rows.Prepend(header))));
}
