using Armar.Studies.Backtests;
using Armar.Studies.Documents;
using Armar.Studies.Tests.Backtests;

namespace Armar.Studies.Tests.Documents;

public sealed class FolderSaveTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData("b.csv")]
    [InlineData("stale.csv")]
    public void A_file_that_is_open_elsewhere_is_named_and_nothing_changes_until_it_is_closed(string open)
    {
        foreach (string name in (string[])["a.csv", "b.csv", "stale.csv"])
            _folder.Write(name, "old");
        void Save() => FolderSave.Save(_folder.Root, [New("a.csv"), New("b.csv"), New("c.csv")], ["stale.csv"]);

        using (Hold(open))
        {
            Assert.Equal(
                $"{_folder[open]} is open in another program, such as Excel. Close it there. No file was changed.",
                Assert.Throws<IOException>(Save).Message
            );
        }
        Assert.Equal(["a.csv: old", "b.csv: old", "stale.csv: old"], Contents());

        Save();
        Assert.Equal(["a.csv: new", "b.csv: new", "c.csv: new"], Contents());
    }

    [Fact]
    public void A_write_that_fails_leaves_the_files_before_it_as_they_were()
    {
        _folder.Write("a.csv", "old");
        var failing = OutputFile.OfText("b.csv", _ => throw new IOException("No space left on device"));

        Assert.Throws<IOException>(() => FolderSave.Save(_folder.Root, [New("a.csv"), failing]));

        Assert.Equal(["a.csv: old"], Contents());
    }

    [Fact]
    public void A_report_is_saved_whole_or_not_at_all()
    {
        var options = new BacktestOptions
        {
            Targets = ["Y"],
            Methods = ["ar"],
            Window = 48,
            YLags = 2,
        };
        BacktestResult Run(int seed) => Backtest.Run(Samples.Monthly(Samples.Persistent(2, 70, seed)), options);
        Run(1).WriteReport(_folder.Root);
        string[] before = Contents();

        using (Hold("tests.csv"))
        {
            Assert.Contains(
                "tests.csv is open",
                Assert.Throws<IOException>(() => Run(2).WriteReport(_folder.Root)).Message
            );
        }

        Assert.Equal(before, Contents());
    }

    public void Dispose() => _folder.Dispose();

    private static OutputFile New(string name) => OutputFile.OfText(name, writer => writer.Write("new"));

    /// <summary>On Windows this is what Excel does. Elsewhere it takes a lock.</summary>
    private FileStream Hold(string name) => new(_folder[name], FileMode.Open, FileAccess.ReadWrite, FileShare.None);

    private string[] Contents() =>
        [
            .. Directory
                .GetFiles(_folder.Root, "*", SearchOption.AllDirectories)
                .Select(path => $"{Path.GetFileName(path)}: {File.ReadAllText(path)}")
                .Order(),
        ];
}
