using Armar.Studies.Documents;

namespace Armar.Studies.Tests.Documents;

public sealed class LooseFilesTests : IDisposable
{
    private const string Table = "series,p,seasonal\nA,12,true\n";

    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData(Table)]
    [InlineData("series,p\nA,12\n")]
    public void A_table_replaces_itself_as_an_earlier_release_wrote_it(string present)
    {
        _folder.Write("series.csv", present);

        Save();

        Assert.Equal(Table, File.ReadAllText(_folder["series.csv"]));
    }

    [Theory]
    [InlineData("series,p\nA,1\n")]
    [InlineData("series,p\nA,12\nB,3\n")]
    [InlineData("series,p,seasonal,mine\nA,12,true,x\n")]
    public void A_table_that_would_lose_something_is_left_alone(string present)
    {
        _folder.Write("series.csv", present);

        Assert.Throws<InputException>(Save);

        Assert.Equal(present, File.ReadAllText(_folder["series.csv"]));
    }

    public void Dispose() => _folder.Dispose();

    private void Save() => LooseFiles.Save(_folder.Root, [("series.csv", writer => writer.Write(Table))]);
}
