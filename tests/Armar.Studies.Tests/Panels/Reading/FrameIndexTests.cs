using Armar.Studies.Panels;
using static Armar.Studies.Tests.Panels.Reading.Samples;

namespace Armar.Studies.Tests.Panels.Reading;

/// <summary>An index without a name, which holds either years or the row numbers of a slice.</summary>
public sealed class FrameIndexTests
{
    [Theory]
    [InlineData(1700, 2008)]
    [InlineData(1830, 2016)]
    [InlineData(1950, 2100)]
    [InlineData(1870, 1999)]
    public void Long_histories_and_projections_have_years(int first, int last) =>
        Assert.Equal($"Annual {first}..{last}", Read(Indexed(first, last)).Span());

    [Theory]
    [InlineData(1500, 1999)]
    [InlineData(1900, 2099)]
    [InlineData(1723, 2245)]
    public void A_slice_is_undated_and_a_note_says_how_to_read_it_as_years(int first, int last)
    {
        Panel panel = Read(Indexed(first, last));

        Assert.Equal(Frequency.Undated, panel.Frequency);
        panel.HasNote("If it holds dates, give --date-column 1.");
        Assert.Equal($"Annual {first}..{last}", Read(Indexed(first, last), Flags("--date-column 1")).Span());
    }

    [Theory]
    [InlineData(1500, 1999, Frequency.Undated)]
    [InlineData(1870, 1999, Frequency.Annual)]
    public void A_workbook_follows_the_same_rule(int first, int last, Frequency frequency)
    {
        IEnumerable<object[]> rows = Enumerable
            .Range(first, last - first + 1)
            .Select(row => new object[] { row, row % 7 });

        Assert.Equal(
            frequency,
            Read(
                TypedFiles.Workbook(
                    (
                        "data",
                        [
                            ["", "a"],
                            .. rows,
                        ]
                    )
                )
            ).Frequency
        );
    }

    private static string Indexed(int first, int last) =>
        ",a\n" + string.Concat(Enumerable.Range(first, last - first + 1).Select(row => $"{row},{row % 7}.5\n"));
}
