using Armar.Studies.Panels;
using Armar.Studies.Panels.Keyed;
using static Armar.Studies.Tests.Panels.Reading.Samples;

namespace Armar.Studies.Tests.Panels.Reading;

/// <summary>Folders whose files are parts of one table, and workbooks whose sheets make one data set.</summary>
public sealed class DataSetTests : IDisposable
{
    private static readonly (string, object[][]) Monthly = Sheet("Monthly", "ip", "2008-01", "2008-02", "2008-03");
    private static readonly (string, object[][]) Quarterly = Sheet("Quarterly", "gdp", "2007Q3", "2007Q4", "2008Q1");

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(
        "part-00000.csv>id,date,y~a,2008-01,1234.5~a,2008-02,3.25",
        "part-00001.csv>",
        "part-00002.csv>date,y,id~2008-03,5,a~2008-01,-2,b~2008-03,6,b",
        "_SUCCESS>",
        ".part-00000.csv.crc>sum"
    )]
    [InlineData("id=a/0.csv>date,y~2008-01,1234.5~2008-02,3.25~2008-03,5", "id=b/0.csv>date,y~2008-01,-2~2008-03,6")]
    [InlineData(
        "year=2008/month=1/x.csv>a,b~1234.5,-2",
        "year=2008/month=2/x.csv>a,b~3.25,",
        "year=2008/month=3/x.csv>a,b~5,6"
    )]
    [InlineData("part-r-00000>a,2008-01,1234.5~a,2008-02,3.25~a,2008-03,5", "part-r-00001>b,2008-01,-2~b,2008-03,6")]
    [InlineData("x.csv>date,a,b~2008-01,1234.5,-2", "y.csv>date,a,b~2008-02,3.25,~2008-03,5,6", "_SUCCESS>")]
    [InlineData("data_0.csv>date,a,b~2008-01,1234.5,-2~2008-02,3.25,", "data_1.csv>date,a,b~2008-03,5,6")]
    public void The_parts_in_a_folder_are_one_table(params string[] files)
    {
        Write(files);

        Assert.Equal(CleanPanel, Panel.Read(_folder.Root).Show());
        Assert.Equal(CleanPanel, Panel.ReadAll([_folder.Root]).Show());
    }

    [Fact]
    public void The_folders_of_CSV_files_name_independent_series()
    {
        Write(
            "store=7/0.csv>date,y~2008-01,1~2008-02,2~2008-03,4",
            "store=9/0.csv>date,y~2008-01,5~2008-02,7~2008-03,6"
        );

        Assert.Equal(["7", "9"], KeyedData.Read([_folder.Root], new ReadOptions()).All().Select(key => key.Key));
    }

    [Fact]
    public void Parts_with_other_columns_are_refused()
    {
        Write("part-0.csv>date,a~2008-01,1~2008-02,2", "part-1.csv>date,b~2008-03,3");

        Assert.Contains(
            "part-1.csv: its columns (date, b) are not those",
            Assert.Throws<InputException>(() => Panel.Read(_folder.Root)).Message
        );
    }

    [Fact]
    public async Task Parquet_files_that_repeat_each_others_rows_are_still_releases()
    {
        await File.WriteAllBytesAsync(_folder["march.parquet"], await TypedFiles.Parquet());
        await File.WriteAllBytesAsync(_folder["april.parquet"], await TypedFiles.Parquet());

        Assert.Contains(Panel.Read(_folder.Root).Description, fact => fact.Key == "releases");
    }

    [Fact]
    public void Numbered_files_that_repeat_each_others_rows_are_still_releases()
    {
        Write("v1.csv>date,a~2008-01,1~2008-02,2~2008-03,4", "v2.csv>date,a~2008-01,1~2008-02,2~2008-03,3~2008-04,5");

        Assert.Contains(Panel.Read(_folder.Root).Description, fact => fact.Key == "releases");
    }

    [Theory]
    [InlineData("gdp", Frequency.Quarterly)]
    [InlineData("ip", Frequency.Monthly)]
    public void Sheets_of_different_frequencies_are_joined_as_files_are(string target, Frequency frequency)
    {
        Panel panel = ReadAll(
            Wanting(target),
            Monthly,
            Quarterly,
            Sheet("Prices", "cpi", "2008-01", "2008-02", "2008-03"),
            Sheet("Means", "cpi", "2007Q3", "2007Q4", "2008Q1")
        );

        Assert.Equal(frequency, panel.Frequency);
        Assert.Equal(["cpi", "gdp", "ip"], panel.Names.Order());
        panel.HasNote("were joined, without table 4 (sheet 'Means')");
    }

    [Fact]
    public void A_named_sheet_and_sheets_of_one_frequency_are_not_joined()
    {
        Assert.Equal(["gdp"], ReadAll(Wanting("gdp") with { Sheet = "2" }, Monthly, Quarterly).Names);
        Assert.Equal(
            ["ip"],
            ReadAll(Wanting("ip"), Monthly, Sheet("Prices", "cpi", "2008-01", "2008-02", "2008-03")).Names
        );
    }

    [Fact]
    public void The_target_chooses_the_sheet_that_holds_it_and_not_one_that_lists_it()
    {
        object[][] list =
        [
            ["code", "start", "lag"],
            ["ip", new DateTime(2001, 1, 1), 15],
            ["orders", new DateTime(2002, 1, 1), 20],
            ["stocks", new DateTime(2003, 1, 1), 30],
        ];

        Assert.Equal(["ip"], Read(TypedFiles.Workbook(("List", list), Monthly), Wanting("ip")).Names);
        Assert.Equal(["ip"], ReadAll(Wanting("ip"), ("List", list), Monthly).Names);
    }

    private static (string, object[][]) Sheet(string name, string series, params string[] dates) =>
        (
            name,
            [
                ["date", series],
                .. dates.Select((date, row) => new object[] { date, row + 0.5 }),
            ]
        );

    private Panel ReadAll(ReadOptions options, params (string, object[][])[] sheets)
    {
        File.WriteAllBytes(_folder["book.xlsx"], TypedFiles.Workbook(sheets));
        return Panel.ReadAll([_folder["book.xlsx"]], options);
    }

    /// <summary>Each file is its path, a ">" and its text, in which "~" ends a line.</summary>
    private void Write(params string[] files)
    {
        foreach (string[] file in files.Select(file => file.Split('>')))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(_folder[file[0]]));
            _folder.Write(file[0], file[1].Replace('~', '\n'));
        }
    }
}
