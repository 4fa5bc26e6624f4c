using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Documents.Drawing;

namespace Armar.Studies.Tests.Documents;

public class FiguresTests
{
    [Theory]
    [InlineData(3.4e6, "3.4 million", "3,400,000")]
    [InlineData(-2.5e12, "-2.5 trillion", "-2,500,000,000,000")]
    [InlineData(25_000, "25,000", "25,000")]
    [InlineData(2020, "2020", "2020")]
    [InlineData(0.30000000000000004, "0.3", "0.3000")]
    [InlineData(2e-6, "0.000002", "0.000002000")]
    [InlineData(0, "0", "0")]
    public void Numbers_are_written_out(double value, string onAxis, string inTable) =>
        Assert.Equal((onAxis, inTable), (Figures.Round(value), Figures.Significant(value)));

    [Fact]
    public void The_rest_of_a_long_list_is_counted_like_any_number() =>
        Assert.Equal("x, x and 1,438 more", Figures.Some([.. Enumerable.Repeat("x", 1440)], 2));

    [Fact]
    public void An_axis_in_millions_has_no_exponent()
    {
        string svg = ChartDrawing.Svg(new LineChart("name", "title", [new Curve("", [0, 1], [3e6, 4e6], 0)]));

        Assert.Contains(">3.4 million<", svg, StringComparison.Ordinal);
        Assert.DoesNotMatch(@"\d[eE]\+\d", svg);
    }
}
