using Armar.Studies.Documents;

namespace Armar.Studies.Tests.Documents;

public class CsvTableTests
{
    [Theory]
    [InlineData("S&P 500", "S&P 500")]
    [InlineData("a, \"b\"", "\"a, \"\"b\"\"\"")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @SUM(A1)", "' @SUM(A1)")]
    [InlineData("-x;=y", "\"'-x;=y\"")]
    public void Text_stays_text_in_a_spreadsheet_and_numbers_round_trip(string name, string written)
    {
        var writer = new StringWriter();
        new Columns<double>()
            .Text("name", _ => name)
            .Number("value", value => value)
            .Number("none", _ => double.NaN)
            .ToTable("t.csv", [-0.1 - 0.2])
            .WriteCsv(writer);
        Assert.Equal($"name,value,none\n{written},-0.30000000000000004,\n", writer.ToString());
    }

    [Fact]
    public void A_write_that_fails_leaves_the_old_file_whole()
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("t.csv", "old");

        var file = OutputFile.OfText("t.csv", writer =>
        {
            writer.Write("new");
            throw new IOException("No space left on device");
        });

        Assert.Throws<IOException>(() => FolderSave.Save(folder.Root, [file]));

        Assert.Equal([(path, "old")], Directory.GetFiles(folder.Root).Select(file => (file, File.ReadAllText(file))));
    }
}
