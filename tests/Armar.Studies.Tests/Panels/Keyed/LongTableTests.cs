using System.IO.Compression;
using System.Text;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Keyed;
using Armar.Studies.Panels.Reading.Typed;
using static Armar.Studies.Tests.Panels.Keyed.KeyedFiles;

namespace Armar.Studies.Tests.Panels.Keyed;

public sealed class LongTableTests
{
    private const string Header = "unique_id,ds,y\n";

    private static readonly string Long = Header + Rows("a", "2020-01-01", 200, 1) + Rows("b", "2020-01-01", 200, 1);

    [Fact]
    public void A_file_gives_the_same_bytes_whole_and_in_parts_in_any_order_of_rows() => Draws.ForAll(30, draws =>
        {
            (int Shop, int Item, int Month, string Text)[] rows =
            [
                .. from shop in Enumerable.Range(1, 3)
                from item in Enumerable.Range(1, 12)
                from month in Enumerable.Range(draws.Between(1, 2), draws.Between(5, 10))
                select (
                    shop,
                    item,
                    month,
                    $"s{shop};i{item};01.{month:00}.2020;{draws.Between(1, 99)},5;{(shop > 2 ? "sale" : "")}\n"
                ),
            ];
            const string Names = "Sales by shop\n\nshop;sku;day;sales;event\n";
            var dayFirst = new ReadOptions { DateOrder = DateOrder.DayFirst };
            KeyedData whole = Read(Names + string.Concat(rows.Select(row => row.Text)), dayFirst);
            string[] orders =
            [
                string.Concat(rows.Select(row => row.Text)),
                string.Concat(rows.OrderBy(row => row.Month).Select(row => row.Text)),
                string.Concat(rows.OrderBy(_ => draws.Normal()).Select(row => row.Text)),
            ];

            Assert.Equal(36, whole.Keys);
            Assert.All(orders, text =>
                Assert.Equal(
                    whole.Manifest,
                    Read(Names + text + "Source: the tills\n", dayFirst with { SampleCells = 500 }).Manifest
                )
            );
        });

    [Fact]
    public void A_file_whose_first_rows_have_one_date_and_no_key_twice_is_long()
    {
        IEnumerable<string> rows =
            from day in Enumerable.Range(1, 3)
            from key in Enumerable.Range(0, 100)
            select $"2020-01-0{day},p{key},{day}\n";
        KeyedData data = Read("when,what,sold\n" + string.Concat(rows), InParts);

        Assert.Equal(100, data.Keys);
        Assert.Equal("p99 daily 2020-01-01: 1 2 3", data.Lines()[^1]);
    }

    [Theory]
    [InlineData("b,2021-01-01,lots\n", "row 402, column 'y': 'lots' is not a number")]
    [InlineData("b,soon,1\n", "row 402, column 'ds': 'soon' is not a date")]
    [InlineData("b,,1\n", "row 402, column 'ds': the date is missing")]
    [InlineData(",2021-01-01,1\n", "row 402, column 'unique_id': the row does not name its series")]
    [InlineData("b,2021-01-01,1,5\n", "row 402: it has 4 cells, but row 1 has 3")]
    public void A_fault_in_a_later_part_is_refused_with_its_place(string row, string message) =>
        Assert.Contains(message, Refusal(Long + row, InParts));

    [Fact]
    public void A_gzip_file_is_read_in_parts_unless_it_is_cut_short()
    {
        using var folder = new ScratchFolder();
        using (var packed = new GZipStream(File.Create(folder["all.gz"]), CompressionLevel.Fastest))
            packed.Write(Encoding.UTF8.GetBytes(Long));
        File.WriteAllBytes(folder["cut.gz"], File.ReadAllBytes(folder["all.gz"])[..^40]);

        Assert.Equal(Read(Long).Manifest, KeyedData.Read([folder["all.gz"]], InParts).Manifest);
        Assert.Contains(
            "cut short",
            Assert.Throws<InputException>(() => KeyedData.Read([folder["cut.gz"]], InParts)).Message
        );
    }

    [Fact]
    public void Files_with_the_same_columns_are_one_table()
    {
        using var folder = new ScratchFolder();
        string first = folder.Write("1.csv", "shop,ds,y\nA,2020-01,1\nA,2020-02,2\n");
        string second = folder.Write("2.csv", "y,shop,ds\n3,A,2020-03\n4,B,2020-01\n5,B,2020-02\n");
        folder.Write("_SUCCESS", "");

        Assert.Equal(
            ["A monthly 2020-01: 1 2 3", "B monthly 2020-01: 4 5"],
            KeyedData.Read([folder.Root], new ReadOptions()).Lines()
        );
        string other = folder.Write("3.csv", "shop,ds,sold\nC,2020-01,1\n");
        Assert.Contains(
            "need the same columns",
            Assert.Throws<InputException>(() => KeyedData.Read([first, second, other], new ReadOptions())).Message
        );
    }

    [Fact]
    public void A_table_of_forecasts_is_grouped_by_key_and_sorted_by_both_dates()
    {
        using var folder = new ScratchFolder();
        string path = folder.Write(
            "cv.csv",
            "unique_id,ds,cutoff,y,ets,theta\nb,4,3,1,2,3\na,5,4,4,5,6\na,5,3,7,8,9\na,4,3,10,11,12\n"
        );
        using var table = LongTable.Read([path], new ReadOptions(), ["cutoff"], ["y", "theta"]);
        KeyRows first = table.Keys().First();

        Assert.Equal(["a", "b"], table.Keys().Select(key => key.Key));
        Assert.Equal([3, 3, 4], first.Dates[1].Select(ticks => ticks / TimeSpan.TicksPerDay));
        Assert.Equal(
            [
                [10, 7, 4],
                [12, 9, 6],
            ],
            first.Values
        );
    }

    [Fact]
    public void Single_precision_is_widened_as_printing_would()
    {
        var draws = new Draws(1);
        for (int count = 0; count < 200_000; count++)
        {
            float value = (float)(draws.Normal() * Math.Pow(10, draws.Between(-6, 8)));
            double printed = double.Parse(
                FormattableString.Invariant($"{value}"),
                System.Globalization.CultureInfo.InvariantCulture
            );
            Assert.Equal(printed, SinglePrecision.ShortestDecimal(value) ?? printed);
        }
    }

    [PythonFact]
    [Trait("Category", "Slow")]
    public void Parquet_files_of_every_writer_give_the_bytes_of_their_CSV()
    {
        using var folder = new ScratchFolder();
        Programs.Run(Programs.Python, Repository.File("tests/fixtures/write_long_tables.py"), folder.Root);
        var options = new ReadOptions { KeyColumns = ["store", "item"] };
        KeyedData expected = KeyedData.Read([folder["expected.csv"]], options);
        string[] paths = Directory.GetFileSystemEntries(folder.Root, "*.parquet");

        Assert.Equal((2400, 12), (expected.Keys, paths.Length));
        Assert.Equal(["y", "promo"], expected.Columns);
        Assert.All(paths, path =>
            Assert.Equal(
                expected.Manifest,
                KeyedData.Read([path], Directory.Exists(path) ? options : new ReadOptions()).Manifest
            )
        );
    }
}
