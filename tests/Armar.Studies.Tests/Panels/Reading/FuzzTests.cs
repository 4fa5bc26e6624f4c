using System.Globalization;
using System.Text;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Reading.Numbers;

namespace Armar.Studies.Tests.Panels.Reading;

public sealed class FuzzTests
{
    private static readonly string[] Files =
    [
        Samples.Clean,
        "Title\n;;a;;b\n;;(%);;(%)\n1991;Januar;1.060,5;e;-\n;Februar;60,8;e;0,5\n;März;61;;.\nSource: x\n",
        "unique_id,ds,y\na,2016-10-22 00:00,7\na,2016-10-22 01:00,3\nb,2016-10-22 01:00,4\nb,2016-10-22 02:00,5\n",
        "sasdate,a,a\nTransform:,5,2\n1/1/59,1,2\n2/1/59,3,\n3/1/59,4,5\n1/1/60,4,5\n",
        "name\ttcode\t2001\t2002\t2003\na\t5\t1\t2\t3\nb\t2\t4\t:\t6 p\n",
        "Year Q1 Q2 Q3 Q4\n2001 1 2 3 4\n2002 5 6 7 8\n",
        "date,m,q\n2007,1,1\n2008Q1,,2\n2008M01,3,\n2008M02,4,\n2008Q2,,5\n2008-03-01,6,\n",
        "t,a,b\n1,0.5,39448\n2,1.5,39449\n3,2.5,39450\n",
        "year,month,day,hour,y\n2008,1,4,23,1\n2008,1,4,24,2\n2008,1,5,1,3\n",
    ];

    private static readonly string[] Pieces =
    [
        ",",
        ";",
        "\t",
        " ",
        "\n",
        "\r",
        "\"",
        "-",
        ".",
        ":",
        "/",
        "(",
        ")",
        "%",
        "0",
        "1",
        "9",
        "00",
        "13",
        "31",
        "1200",
        "2008",
        "2300",
        "99999999",
        "1e308",
        "e",
        "Q",
        "M",
        "W",
        "T",
        "Z",
        "+01:00",
        " 24:00",
        "Jan",
        "IV",
        "NA",
        "date",
        "year",
        "value",
        "series",
        "transform",
        "é",
        "\0",
        "\uFEFF",
    ];

    [Theory]
    [InlineData(1)]
    [InlineData(37)]
    public void A_mangled_file_gives_a_sound_panel_or_a_message(int seed)
    {
        var random = new Random(seed);
        for (int trial = 0; trial < 4000; trial++)
        {
            string text = Mangle(Files[random.Next(Files.Length)], random);
            ReadOptions options = random.Next(2) == 0 ? new ReadOptions() : AnyOptions(random);
            Exception error = Record.Exception(() => AssertSound(Samples.Read(text, options)));

            Assert.True(error is null or InputException, $"{error}\n{options}\n{text}");
        }
    }

    [Fact]
    public async Task A_damaged_binary_file_gives_a_sound_panel_or_a_message()
    {
        var random = new Random(3);
        byte[][] files =
        [
            await TypedFiles.Parquet(),
            TypedFiles.Workbook(
                (
                    "data",
                    [
                        ["year", "y"],
                        [2008, 1],
                        [2009, 2],
                    ]
                )
            ),
            Encoding.Unicode.GetBytes(Samples.Clean),
        ];
        for (int trial = 0; trial < 300; trial++)
        {
            byte[] bytes = [.. files[trial % files.Length]];
            bytes[random.Next(bytes.Length)] ^= (byte)(1 << random.Next(8));
            Exception error = Record.Exception(() => AssertSound(Samples.Read(bytes)));

            Assert.True(error is null or InputException, $"{error}\n{Convert.ToHexString(bytes)}");
        }
    }

    [Fact]
    public void No_cell_upsets_the_parsers_of_dates_and_numbers()
    {
        var random = new Random(4);
        Timeline[] timelines =
        [
            .. Enum.GetValues<Frequency>()
                .Select(frequency => Timeline.Regular(frequency, new DateTime(2008, 1, 1), 3)),
        ];
        for (int trial = 0; trial < 30_000; trial++)
        {
            string cell = string.Concat(random.GetItems(Pieces, random.Next(1, 8)));

            Assert.False(double.IsInfinity(Numeral.Read(cell).WithPoint), cell);
            Assert.InRange(timelines[trial % timelines.Length].Find(cell) ?? 0, 0, 2);
        }
    }

    [Fact]
    public void Every_number_survives_being_written_and_read()
    {
        var random = new Random(5);
        var german = new NumberFormatInfo { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };
        for (int trial = 0; trial < 20_000; trial++)
        {
            double value = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-8, 18));
            string digits = $"N{random.Next(9)}",
                plain = value.ToString($"F{digits[1..]}", CultureInfo.InvariantCulture);
            double rounded = double.Parse(plain, CultureInfo.InvariantCulture);

            Assert.Equal(value, Numeral.Read(value.ToString(CultureInfo.InvariantCulture)).WithPoint);
            Assert.Equal(rounded, Numeral.Read(plain).WithPoint);
            Assert.Equal(rounded, Numeral.Read(value.ToString(digits, CultureInfo.InvariantCulture)).WithPoint);
            Assert.Equal(rounded, Numeral.Read(value.ToString(digits, german)).WithComma);
        }
    }

    private static string Mangle(string text, Random random)
    {
        for (int edits = random.Next(1, 5); edits > 0; edits--)
        {
            int start = random.Next(text.Length + 1),
                length = Math.Min(random.Next(random.Next(8) == 0 ? 60 : 4), text.Length - start);
            text = random.Next(4) switch
            {
                0 => text.Remove(start, length),
                1 => text.Insert(random.Next(text.Length + 1), text.Substring(start, length)),
                _ => text.Remove(start, length).Insert(start, Pieces[random.Next(Pieces.Length)]),
            };
        }

        return text;
    }

    private static ReadOptions AnyOptions(Random random)
    {
        return new ReadOptions
        {
            Wanted = Some("a", "q", "y"),
            DateColumn = Some("1", "2", "1,2", "none").FirstOrDefault(),
            KeyColumns = Some("1", "2", "none"),
            ValueColumn = Some("2", "3").FirstOrDefault(),
            SkipColumns = Some("1", "2"),
            DateOrder = (DateOrder)random.Next(4),
            DecimalMark = (DecimalMark)random.Next(3),
            RepeatedDates = (RepeatedDates)random.Next(4),
            MissingPeriods = (MissingPeriods)random.Next(3),
        };

        string[] Some(params string[] choices) => random.Next(4) == 0 ? random.GetItems(choices, 1) : [];
    }

    private static void AssertSound(Panel panel)
    {
        Assert.NotEmpty(panel.Names);
        Assert.Distinct(panel.Names);
        Assert.True(panel.Timeline.Starts.Zip(panel.Timeline.Starts.Skip(1)).All(pair => pair.First < pair.Second));
        Assert.All(panel.Series, series =>
            Assert.True(series.Levels.Length == panel.Length && !series.Levels.Any(double.IsInfinity))
        );
        Assert.NotEmpty(panel.Timeline.Label(panel.Length + 24));
    }
}
