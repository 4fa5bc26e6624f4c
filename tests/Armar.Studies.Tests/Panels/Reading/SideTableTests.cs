using Armar.Studies.Panels.Reading.SideTables;

namespace Armar.Studies.Tests.Panels.Reading;

public sealed class SideTableTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData("a,Prices\nb,Sector\n")]
    [InlineData("series,theme\na,Prices\nb,Sector\n")]
    [InlineData("My groups\n\nGroup;Variable\nPrices;a\nSector;b\n;c\n")]
    public void Groups_are_read_with_or_without_a_header(string text) =>
        Assert.Equal(
            new Dictionary<string, string> { ["a"] = "Prices", ["b"] = "Sector" },
            GroupsFile.Read(_folder.Write("groups.csv", text)).ToDictionary()
        );

    [Theory]
    [InlineData("a,5\nA,2\n", "row 2: 'A' is listed again")]
    [InlineData("series,tcode\na,8\n", "row 2: '8' is not a transform code")]
    [InlineData("x,y,z\na,1,2\n", "no column is headed 'transform'")]
    public void A_doubtful_table_of_codes_is_refused(string text, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => CodesFile.Read(_folder.Write("codes.csv", text))).Message
        );

    public void Dispose() => _folder.Dispose();
}
