using System.IO.Compression;
using System.Text;
using Armar.Studies.Panels;
using static Armar.Studies.Tests.Panels.Reading.Samples;

namespace Armar.Studies.Tests.Panels.Reading;

public sealed class TextFileTests
{
    [Theory]
    [InlineData(Clean)]
    [InlineData("date\ta\tb\r\n2008-01\t1234.5\t-2\r\n2008-02\t3.25\t\r\n2008-03\t5\t6")]
    [InlineData("date|a|b\r2008-01|1234.5|-2\r2008-02|3.25|NA\r2008-03|5|6\r")]
    [InlineData("date;a;b\n2008-01;1.234,5;-2\n2008-02;3,25;.\n2008-03;5;6\n")]
    [InlineData("sep=;\ndate;a;b\n2008-01;1 234,5;−2\n2008-02;3,25;:\n2008-03;5;6\n")]
    [InlineData("  date       a   b\n2008-01 1234.5  -2\n2008-02   3.25  NA\n2008-03      5   6\n")]
    [InlineData("date , a , b\n2008-01, \"1,234.5\", \"-2\"\n2008-02 , 3.25 , \n2008-03,\"5\",=\"6\"\n")]
    [InlineData(
        "Prices, wages, and "
            + "more\nExported,2024-05-01\n\ndate,a,b\n,EUR,%\n2008-01,1234.5,-2\n\n2008-02,3.25,\n"
            + "2008-03,5,6\n,,\nSource: a bank, 2024\n"
    )]
    [InlineData(
        ",Prices,Rates\ndate,a,b\nUnit,EUR,percent\n2008-01,1234.5,-2\n2008-02,3.25,\n2008-03,5,6\nTotal,1242.75,4\n"
    )]
    [InlineData("# made by a script\n# date,a,b\n2008-01,1234.5,-2\n2008-02,3.25,nan\n2008-03,5,6\n")]
    [InlineData("date,a,b,\n2008-03,5,6,\n2008-02,3.25,,\n2008-01,1234.5,-2,\n")]
    [InlineData(",date,a,b\n0,2008-01,1234.5,-2\n1,2008-02,3.25,\n2,2008-03,5,6\n")]
    [InlineData(
        "\"date\" \"a\" \"b\"\n\"1\" \"2008-01\" 1234.5 -2\n\"2\" \"2008-02\" 3.25 NA\n\"3\" \"2008-03\" 5 6\n"
    )]
    [InlineData("a,b\n2008-01,1234.5,-2\n2008-02,3.25,\n2008-03,5,6\n")]
    [InlineData("a,remark,b,DATE\n1234.5,\"two\nlines\",-2,2008-01\n3.25,,,2008-02\n5,,6,2008-03\n")]
    [InlineData("date,a,b\n2008-01,1234.5,-2\ndate,a,b\n2008-02,3.25,\n2008-03,5,6\n")]
    [InlineData("date,year,month,a,b\n2008-01,2008,1,1234.5,-2\n2008-02,2008,2,3.25,\n2008-03,2008,3,5,6\n")]
    [InlineData("Month,Year,a,b\n1,2008,1234.5,-2\n2,2008,3.25,\n3,2008,5,6\n")]
    [InlineData(";;a;b\n2008;Januar;1234,5;-2\n;Februar;3,25;...\n;März;5;6\n")]
    [InlineData("name,code,2008M01,2008M02,2008M03\nApples,a,1234.5,3.25,5\nBeans,b,-2,..,6\n")]
    [InlineData(
        "unique_id,ds,y\na,2008-01-01,1234.5\nb,2008-01-01,-2\na,2008-02-01,3.25\na,2008-03-01,5\nb,2008-03-01,6\n"
    )]
    [InlineData("\"date,a,b\"\n\"2008-01,1234.5,-2\"\n\"2008-02,3.25,\"\n\"2008-03,5,6\"\n")]
    [InlineData("\"date;a;b\",,\n\"2008-01;1234,5;-2\",,\n\"2008-02;3,25;\",,\n2008-03;5;6,,\n")]
    [InlineData("date,a,b\n\"2008-01,\"\"1,234.5\"\",-2\"\n2008-02,3.25,\n2008-03,5,6\n")]
    [InlineData("date,a,b\n2008-01,1234.5,-2\n\nPage 2\ndate,a,b\n2008-02,3.25,\n2008-03,5,6\n")]
    [InlineData("date,a,,date,b\n2008-01,1234.5,,2008-01-31,-2\n2008-02,3.25,,2008-02-29,\n2008-03,5,,2008-03-31,6\n")]
    public void An_untidy_file_gives_what_its_clean_twin_gives(string text) =>
        Assert.Equal(CleanPanel, Read(text).Show());

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-8", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void The_encoding_is_found_with_or_without_a_byte_order_mark(string name, bool marked)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        byte[] bytes =
        [
            .. marked ? encoding.GetPreamble() : [],
            .. encoding.GetBytes(Clean.Replace(",a,", ",Löhne €,")),
        ];

        Assert.Equal(CleanPanel.Replace("a:", "Löhne €:"), Read(bytes).Show());
    }

    [Fact]
    public void A_guessed_code_page_is_mentioned_and_can_be_overruled()
    {
        byte[] bytes = CodePagesEncodingProvider.Instance.GetEncoding(1251).GetBytes(Clean.Replace(",a,", ",Цены,"));

        Read(bytes).HasNote("--encoding");
        Assert.Equal("Цены", Read(bytes, new ReadOptions { Encoding = "windows-1251" }).Names[0]);
        Assert.Contains("Did you mean 'windows-1251'?", Refusal(bytes, new ReadOptions { Encoding = "windoes-1251" }));
    }

    [Fact]
    public void A_stray_byte_does_not_spoil_the_rest_of_a_UTF8_file()
    {
        Panel panel = Read([.. Encoding.UTF8.GetBytes(Clean.Replace(",a,", ",Выпуск,")), 0xA9, .. " a bank"u8]);

        Assert.Equal("Выпуск", panel.Names[0]);
        panel.HasNote("line 5");
    }

    [Fact]
    public void A_gzipped_file_is_unpacked_unless_it_is_cut_short()
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(Encoding.UTF8.GetBytes(Clean));

        Assert.Equal(CleanPanel, Read(packed.ToArray()).Show());
        Assert.Contains("cut short", Refusal(packed.ToArray()[..^12]));
    }

    [Theory]
    [InlineData("", "the file is empty")]
    [InlineData(" \n,,\n", "the file is empty")]
    [InlineData("date,a,b\n", "no rows of numbers")]
    [InlineData("<!DOCTYPE html><html>", "web page")]
    [InlineData("{\"a\": [1, 2]}", "JSON")]
    [InlineData("date,a,b\n2008-01,1,2\n2008-02,\"3,4\n2008-03,5,6\n", "row 3: a quotation mark")]
    [InlineData("date,a,b\n2008-01,1,2\n2008-02,1,234.5,4\n2008-03,5,6\n", "row 3: it has 4 cells, but row 1 has 3")]
    [InlineData("y\n1,5\n2,5\n3,25\n", "row 2: it has 2 cells")]
    [InlineData("date a b\n2008-01 1 2\n2008-02   4\n2008-03 5 6\n", "row 3: it has 2 cells")]
    [InlineData("date,a,due,b\n2008-01,1,2008-02,2\n2008-02,3,2008-03,4\n", "columns 1 and 3 hold different dates")]
    public void A_broken_file_is_refused_with_the_reason(string text, string reason) =>
        Assert.Contains(reason, Refusal(text));

    [Fact]
    public void A_missing_file_is_answered_with_the_nearest_name()
    {
        using var folder = new ScratchFolder();
        folder.Write("prices.csv", Clean);

        Assert.EndsWith(
            "there is no such file. Did you mean 'prices.csv'?",
            Assert.Throws<InputException>(() => Panel.Read(folder["price.csv"])).Message
        );
        Assert.Contains("this is a folder", Assert.Throws<InputException>(() => Panel.Read(folder.Root)).Message);
    }

    [Fact]
    public void Rows_and_columns_that_are_left_out_or_cut_short_are_mentioned()
    {
        Panel panel = Read("date,a,colour,none,b\n2008-01,1,red,,2\n2008-02,3,blue\nMean,2,,,2\n");

        Assert.Equal("Monthly 2008-01..2008-02; a: 1 3; b: 2 NaN", panel.Show());
        Assert.All(["'colour'", "no values: column 'none'", "row 4 ('Mean')", "missing: row 3"], panel.HasNote);
    }

    [Fact]
    public void The_description_says_how_the_file_was_read()
    {
        var description = Read("Datum;a\n31.01.2008;1,5\n29.02.2008;2\n").Description.ToDictionary();

        Assert.Equal(
            ("semicolon", "day-month-year", "comma", "wide"),
            (description["separator"], description["date form"], description["decimal mark"], description["layout"])
        );
    }

    [Fact]
    public void A_file_of_several_blocks_keeps_every_cell()
    {
        // Only the first block has letters beyond ASCII, and R's row names make the header move to the last.
        const int Rows = 120_000;
        DateTime[] hours = [.. Enumerable.Range(0, Rows).Select(row => new DateTime(2000, 1, 1).AddHours(row))];
        IEnumerable<string> lines = hours.Select((hour, row) => $"{hour:s},{row}.5,-{row}.25");

        Panel panel = Read(string.Join('\n', lines.Prepend("Zürich,Bern")));

        Assert.Equal(hours, panel.Dates);
        Assert.Equal(hours.Select((_, row) => row + 0.5), panel.ValuesOf("Zürich"));
        Assert.Equal(hours.Select((_, row) => -row - 0.25), panel.ValuesOf("Bern"));
    }
}
