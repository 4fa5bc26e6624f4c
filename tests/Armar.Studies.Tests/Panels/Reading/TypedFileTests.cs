using Apache.Arrow;
using Armar.Studies.Panels;
using Armar.Studies.Runs;
using static Armar.Studies.Tests.Panels.Reading.Samples;

namespace Armar.Studies.Tests.Panels.Reading;

public sealed class TypedFileTests
{
    private static readonly object[][] DataSheet =
    [
        ["A title"],
        [],
        ["date", "a", "b"],
        [new DateTime(2008, 1, 31), 1234.5, -2],
        [new DateTime(2008, 2, 29), "3,25", null],
        ["2008-03-31", 5, 6],
    ];

    private static readonly object[][] InfoSheet =
    [
        ["Name", "Transform", "Start"],
        ["a", 2, new DateTime(2008, 1, 1)],
        ["b", 4, new DateTime(2008, 1, 1)],
    ];
    private static readonly object[][] AnnualSheet =
    [
        ["year", "c"],
        [2008, 1.234],
        [2009, "0,5"],
    ];

    [Fact]
    public void The_only_sheet_with_dates_is_read_and_another_sheets_codes_are_not()
    {
        Panel panel = Read(TypedFiles.Workbook(("info", InfoSheet), ("data", DataSheet), ("empty", [])));

        Assert.Equal(CleanPanel, panel.Show());
        Assert.All(panel.Series, series => Assert.Null(series.Code));
    }

    [Fact]
    public void Between_sheets_of_data_the_wanted_series_or_the_option_decides()
    {
        byte[] workbook = TypedFiles.Workbook(("monthly", DataSheet), ("annual", AnnualSheet));

        Assert.Contains("several sheets: 'monthly', 'annual'. Name one with --sheet", Refusal(workbook));
        Assert.Equal(CleanPanel, Read(workbook, Wanting("B")).Show());
        Assert.Equal(["c"], Read(workbook, new ReadOptions { Sheet = "Annual" }).Names);
        Assert.Equal(["c"], Read(workbook, new ReadOptions { Sheet = "2" }).Names);
        Assert.Contains("Did you mean 'annual'?", Refusal(workbook, new ReadOptions { Sheet = "anual" }));
    }

    [Fact]
    public void A_stored_number_keeps_its_value_beside_text_with_decimal_commas() =>
        Assert.Equal([1.234, 0.5], Read(TypedFiles.Workbook(("annual", AnnualSheet))).Series[0].Dense());

    [Fact]
    public void An_error_in_a_workbook_names_sheet_row_and_column() =>
        Assert.StartsWith(
            "data, sheet 'S', row 7, column 'a': 'soon'",
            Refusal(TypedFiles.Workbook(("S", [.. DataSheet, ["2008-04-30", "soon", 1]])))
        );

    [Fact]
    public async Task Parquet_gives_what_its_text_twin_gives() =>
        Assert.Equal(CleanPanel, Read(await TypedFiles.Parquet()).Show());

    [Fact]
    public async Task Zoned_times_in_Parquet_keep_their_local_month()
    {
        const string Pandas = """{"columns": [{"field_name": "ds", "metadata": {"timezone": "Europe/Berlin"}}]}""";

        Assert.Equal(CleanPanel, Read(await TypedFiles.Parquet(TimeSpan.FromHours(-1), Pandas)).Show());
    }

    [Fact]
    public void Single_precision_gives_the_shortest_decimals_and_long_keys_keep_every_digit()
    {
        const long Key = 4_611_686_018_427_387_904;
        byte[] file = TypedFiles.Arrow(
            ("id", new Int64Array.Builder().AppendRange([Key, Key, Key + 1, Key + 1]).Build()),
            ("date", Texts("2008-01", "2008-02", "2008-01", "2008-02")),
            ("y", new FloatArray.Builder().AppendRange([1.1f, 0.3f, 1e-7f, float.NaN]).Build())
        );

        Assert.Equal($"Monthly 2008-01..2008-02; {Key}: 1.1 0.3; {Key + 1}: 1E-07 NaN", Read(file).Show());
    }

    [Fact]
    public void A_typed_file_may_have_a_row_of_codes_and_numbers_as_text()
    {
        Panel panel = Read(
            TypedFiles.Arrow(
                ("sasdate", Texts("Transform:", "1/31/2008", "2/29/2008", "3/31/2008")),
                ("a", Numbers(5, 1234.5, 3.25, 5)),
                ("b", Texts("2", "-2,0", "NA", "6"))
            )
        );

        Assert.Equal(CleanPanel, panel.Show());
        Assert.Equal([5, 2], panel.Series.Select(series => series.Code));
    }

    [Fact]
    public void The_names_of_typed_columns_are_never_taken_for_values() =>
        Assert.Equal(
            "Undated 1..3; 7: 1.5 4.5 2.5; 9: 8.5 3.5 6.5",
            Read(TypedFiles.Arrow(("7", Numbers(1.5, 4.5, 2.5)), ("9", Numbers(8.5, 3.5, 6.5)))).Show()
        );

    [Fact]
    public void A_sheet_that_was_stored_as_text_with_its_title_is_searched_for_its_header()
    {
        byte[] file = TypedFiles.Arrow(
            ("A title", Texts("date", "2008-01", "2008-02", "2008-03")),
            ("Unnamed: 1", Texts("a", "1234.5", "3.25", "5")),
            ("Unnamed: 2", Texts("b", "-2", "", "6"))
        );

        Assert.Equal(CleanPanel, Read(file).Show());
    }

    [Fact]
    public async Task A_file_that_was_cut_short_is_refused()
    {
        Assert.Contains("not a readable Excel workbook", Refusal(TypedFiles.Workbook(("data", DataSheet))[..300]));
        Assert.Contains("not a readable Parquet file", Refusal((await TypedFiles.Parquet())[..100]));
    }

    [Theory]
    [InlineData(0x29, 0xFC)]
    [InlineData(0xF9, 0xFF)]
    public void A_Parquet_footer_that_claims_a_huge_list_is_refused(byte field, byte list) =>
        Assert.Contains(
            "not a readable Parquet file",
            Refusal([.. "PAR1\0"u8, field, list, 0xFF, 0xFF, 0xFF, 0xFF, 7, 7, 0, 0, 0, .. "PAR1"u8])
        );

    [Fact]
    public async Task A_Parquet_files_numbers_are_counted_from_its_footer_unless_that_is_damaged()
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder["sound"], await TypedFiles.Parquet());
        File.WriteAllBytes(
            folder["damaged"],
            [.. "PAR1\0"u8, 0xF9, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 7, 7, 0, 0, 0, .. "PAR1"u8]
        );

        // Six dates, and five values beside a gap.
        Assert.Equal(11, DataSize.OfFile(folder["sound"]).Numbers);
        Assert.Equal(default, DataSize.OfFile(folder["damaged"]));
    }

    private static StringArray Texts(params string[] texts) => new StringArray.Builder().AppendRange(texts).Build();

    private static DoubleArray Numbers(params double[] numbers) =>
        new DoubleArray.Builder().AppendRange(numbers).Build();
}
