using Armar.Studies.Core;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Keyed;
using Armar.Studies.Panels.Reading;
using Google.Protobuf;
using static Armar.Studies.Tests.Panels.Keyed.KeyedFiles;

namespace Armar.Studies.Tests.Panels.Keyed;

public sealed class KeyedDataTests
{
    private const string Header = "unique_id,ds,y\n";

    [Fact]
    public void Each_key_has_its_own_dates_and_frequency()
    {
        KeyedData data = Read(
            Header
                + "H10,1811-01-01,1\nH10,1812-01-01,2\nH10,1813-01-01,3\n"
                + Rows("H2", "2020-01-06", 3, 7)
                + Rows("H3", "2020-01-09", 4, 7)
                + "lone,2020-01-07,5\nnone,2020-01-07,\n"
        );

        Assert.Equal(
            [
                "H2 weekly 2020-01-06: 1 2 3",
                "H3 weekly 2020-01-09: 1 2 3 4",
                "H10 annual 1811: 1 2 3",
                "lone weekly 2020-01-07: 5",
                "none weekly 2020-01-07: NaN",
            ],
            data.Lines()
        );
        Assert.Equal(
            [("weekly", 4L, 1, 4), ("annual", 1L, 3, 3)],
            data.Cadences.Select(one => (one.Dates.Cadence, one.Keys, one.Shortest, one.Longest))
        );
        Assert.Empty(data.Notes);
    }

    [Fact]
    public void A_key_with_scattered_days_is_daily_like_the_others_and_its_gaps_are_counted()
    {
        KeyedData data = Read(
            Header + Rows("a", "2020-01-01", 20, 1) + "b,2020-01-01,1\nb,2020-01-03,2\nb,2020-01-05,3\n"
        );

        Assert.Equal("b daily 2020-01-01: 1 NaN 2 NaN 3", data.Lines()[1]);
        Assert.Equal(
            [
                "Read as missing: 2 periods without an observation, in 'b'. "
                    + "If no row means a count of zero, give --missing-periods zero.",
            ],
            data.Notes
        );
    }

    [Fact]
    public void Skipped_periods_keep_the_dates_of_the_rows()
    {
        var skip = new ReadOptions { MissingPeriods = MissingPeriods.Skip };
        KeyPanel key = Read(Header + "a,2020-01,1\na,2020-02,2\na,2020-05,3\n", skip).Panels()[0];

        Assert.Equal(["2020-01", "2020-02", "2020-05"], Enumerable.Range(0, 3).Select(key.Dates.Label));
    }

    [Fact]
    public void Numbered_periods_keep_their_numbers_in_any_order()
    {
        Assert.Equal(
            ["7 undated 0: 1 2", "2001 undated 1999: 3 NaN 4"],
            Read(Header + "2001,2001,4\n7,1,2\n2001,1999,3\n7,0,1\n").Lines()
        );
    }

    [Fact]
    public void Several_columns_name_a_key_and_several_hold_values()
    {
        KeyedData data = Read(
            "date,store,item,kind,y,price\n2020-01,1,a,food,5,2\n2020-02,1,a,food,,3\n"
                + "2020-01,2,a,food,6,4\n2020-01,2,b,toys,7,8\n"
        );

        Assert.Equal(["y", "price"], data.Columns);
        Assert.Equal(
            ["1.a monthly 2020-01: 5 NaN / 2 3", "2.a monthly 2020-01: 6 / 4", "2.b monthly 2020-01: 7 / 8"],
            data.Lines()
        );
        Assert.Contains("'kind'", Assert.Single(data.Notes));
    }

    [Theory]
    [InlineData(RepeatedDates.First, "1 4 3")]
    [InlineData(RepeatedDates.Last, "1 2 3")]
    [InlineData(RepeatedDates.Mean, "1 3 3")]
    public void Repeated_dates_follow_the_rule(RepeatedDates rule, string values)
    {
        string text = Header + "b,2020-01-02,4\n" + Rows("a", "2020-01-01", 3, 1) + Rows("b", "2020-01-01", 3, 1);

        Assert.Equal($"b daily 2020-01-01: {values}", Read(text, new ReadOptions { RepeatedDates = rule }).Lines()[1]);
        Assert.Contains("'b' has different values for 2020-01-02", Refusal(text));
    }

    [Fact]
    public void Each_column_of_a_wide_file_is_a_key_with_its_code()
    {
        KeyedData data = Read("date,b,a,c\nTransform:,5,2,1\n2020-01,1,,\n2020-02,2,7,\n2020-03,,8,\n");

        Assert.Equal(["a monthly 2020-02: 7 8", "b monthly 2020-01: 1 2", "c monthly 2020-01: NaN"], data.Lines());
        Assert.Equal([2, 5, 1], data.Panels().Select(key => key.Code));
        Assert.Equal(["y"], data.Columns);
    }

    [Fact]
    public void A_series_named_ds_is_not_the_dates() =>
        Assert.Equal(
            ["ds monthly 2020-01: 1 2", "x monthly 2020-01: 3 4"],
            Read("id,date,y\nds,2020-01,1\nds,2020-02,2\nx,2020-01,3\nx,2020-02,4\n").Lines()
        );

    [Fact]
    public void Blocks_have_fewer_keys_where_they_are_long()
    {
        string Keys(int keys, int rows) =>
            Header
            + string.Concat(
                from key in Enumerable.Range(0, keys)
                from row in Enumerable.Range(1, rows)
                select $"k{key},{row},1\n"
            );

        Assert.Equal(256, Read(Keys(40_000, 2)).BlockKeys.Max());
        Assert.Equal([2, 1], Read(Keys(3, 50_000)).BlockKeys);
    }

    [Fact]
    public void The_manifest_opens_without_the_blocks()
    {
        KeyedData data = Read(Header + Rows("a", "2020-01-01", 6, 14));
        var opened = KeyedData.Open(new StudyDefinition("any", "{}", data.Manifest));

        Assert.Equal(data.Blocks.Hashes, opened.Blocks.Hashes);
        Assert.Equal("every 2 weeks", Assert.Single(opened.Cadences).Dates.Cadence);
        Assert.Null(opened.Blocks.Source);
    }

    [Fact]
    public void Damaged_bytes_are_refused_or_still_make_sense()
    {
        KeyedData data = Read(Header + Rows("a", "2020-01-01", 20, 1) + Rows("b", "2020-01-01", 4, 7));

        Assert.Throws<InputException>(() => KeyBlock.Parse(data.Blocks.Read(0)[..^8]));
        Draws.ForAll(3000, draws =>
        {
            byte[] block = Damage(data.Blocks.Read(0), draws);
            var manifest = ByteString.CopyFrom(Damage(data.Manifest.ToByteArray(), draws));
            Assert.True(Record.Exception(() => KeyBlock.Parse(block)) is null or InputException);
            Assert.True(
                Record.Exception(() => KeyedData.Open(new StudyDefinition("any", "{}", manifest)))
                    is null
                        or InputException
            );
        });

        static byte[] Damage(byte[] bytes, Draws draws)
        {
            bytes[draws.Between(0, Math.Min(bytes.Length - 1, 130))] = (byte)draws.Between(0, 255);
            return bytes;
        }
    }

    [Fact]
    public void Names_are_in_one_natural_order()
    {
        string[] names = ["", "7", "007", "10", "H", "H2", "H2.9", "H2.10", "H2a", "H02", "H10", "Ha", "h1"];

        Assert.All(from one in names.Index() from other in names.Index() select (one, other), pair =>
            Assert.Equal(
                pair.one.Index.CompareTo(pair.other.Index),
                Math.Sign(NaturalOrder.Compare(pair.one.Item, pair.other.Item))
            )
        );
    }
}
