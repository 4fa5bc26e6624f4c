using System.Globalization;
using System.Text;
using Armar.Fuzz;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Reading.Numbers;

namespace Armar.Studies.Tests.Panels.Reading;

public sealed class FuzzTests
{
    private static readonly string[] Pieces =
        ",~;~ ~-~.~:~/~(~)~%~0~1~9~00~13~31~1200~2008~2300~99999999~1e308~e~Q~M~W~T~Z~+01:00~ 24:00~Jan~IV~é~\0".Split(
            '~'
        );

    [Theory]
    [InlineData("tables", 4000)]
    [InlineData("stata", 300)]
    [InlineData("parquet", 300)]
    [InlineData("forecasts", 300)]
    [InlineData("side-tables", 100)]
    [InlineData("studies", 300)]
    public void A_mangled_input_gives_something_sound_or_a_message(string name, int trials)
    {
        using var folder = new ScratchFolder();
        Target target = Target.All.Single(one => one.Name == name);
        List<Input> seeds = target.Seeds();
        var random = new Random(1);

        // A seed that is refused would leave most of the parser untried.
        Assert.NotEmpty(seeds);
        Assert.All(seeds, seed => target.Read(seed, folder["seed"]));
        for (int trial = 0; trial < trials; trial++)
        {
            Input input = Mutator.Mutate(seeds, random);
            Exception failure = target.Failure(input, folder.Root);

            Assert.True(failure is null, $"{failure}\n{input.Flags}\n{Encoding.UTF8.GetString(input.Bytes)}");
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
    public void An_Arrow_stream_that_claims_a_huge_schema_is_refused_at_once() =>
        Assert.Contains("It is cut short.", Samples.Refusal([0xFF, 0xFF, 0xFF, 0xFF, 0, 0, 0, 0x70, 1, 2]));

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

    private static void AssertSound(Panel panel)
    {
        Assert.NotEmpty(panel.Names);
        Assert.Distinct(panel.Names);
        Assert.True(panel.Timeline.Starts.Zip(panel.Timeline.Starts.Skip(1)).All(pair => pair.First < pair.Second));
        Assert.All(panel.Series, series =>
            Assert.True(series.Timeline.Length == panel.Length && !series.Dense().Any(double.IsInfinity))
        );
        Assert.NotEmpty(panel.Timeline.Label(panel.Length + 24));
    }
}
