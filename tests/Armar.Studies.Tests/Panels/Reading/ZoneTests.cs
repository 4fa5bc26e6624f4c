using System.Globalization;
using Armar.Studies.Panels.Reading;

namespace Armar.Studies.Tests.Panels.Reading;

public class ZoneTests
{
    [Theory]
    [InlineData("Europe/Berlin", "2024-03-31T00:59", 60)]
    [InlineData("Europe/Berlin", "2024-03-31T01:00", 120)]
    [InlineData("europe/berlin", "1979-07-01", 60)]
    [InlineData("Europe/Berlin", "1880-01-01", 53)]
    [InlineData("W. Europe Standard Time", "2024-07-01", 120)]
    [InlineData("US/Eastern", "2006-03-20", -300)]
    [InlineData("America/New_York", "2007-03-20", -240)]
    [InlineData("Asia/Manila", "1800-01-01", -840)]
    [InlineData("Etc/GMT+5", "2024-01-01", -300)]
    [InlineData("utc", "0001-01-01", 0)]
    [InlineData(" +05:30", "9999-12-31", 330)]
    public void A_zone_has_the_offset_of_its_time(string name, string utc, int minutes) =>
        Assert.Equal(
            TimeSpan.FromMinutes(minutes),
            Zone.Find(name)!.OffsetAt(DateTime.Parse(utc, CultureInfo.InvariantCulture).Ticks)
        );

    /// <summary>The last two are files among Linux's zones, which no other platform would know.</summary>
    [Theory]
    [InlineData("Europe/Atlantis")]
    [InlineData("")]
    [InlineData("localtime")]
    [InlineData("posixrules")]
    public void Other_names_are_unknown(string name) => Assert.Null(Zone.Find(name));
}
