using System.Globalization;
using Armar.Studies.Panels;

namespace Armar.Studies.Tests.Panels.Reading;

/// <summary>Files as pandas, pyarrow and polars really write them.</summary>
public sealed class DataFrameFileTests
{
    [PythonFact]
    [Trait("Category", "Slow")]
    public void Encodings_times_slices_labels_and_data_sets_are_read_as_their_CSV_twins()
    {
        using var folder = new ScratchFolder();
        string listing = Programs.Run(Programs.Python, Repository.File("tests/fixtures/write_twins.py"), folder.Root);
        string[][] pairs =
        [
            .. listing.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(' ')),
        ];

        Assert.True(pairs.Length > 40, listing);
        Assert.All(pairs, pair => Assert.Equal(Panel.Read(folder[pair[1]]).Show(), Panel.Read(folder[pair[0]]).Show()));
    }

    [PythonFact]
    [Trait("Category", "Slow")]
    public void Periods_zones_and_Stata_dates_are_read_as_pandas_reads_them()
    {
        using var folder = new ScratchFolder();
        string listing = Programs.Run(Programs.Python, Repository.File("tests/fixtures/write_frames.py"), folder.Root);
        string[] files = listing.Split('\n', StringSplitOptions.RemoveEmptyEntries);

        Assert.True(files.Length > 80, listing);
        Assert.All(files, line =>
        {
            string[] words = line.Split(' ');
            Panel panel = Panel.Read(folder[words[0]]);
            Assert.Equal(words[1..].Select(word => DateTime.Parse(word, CultureInfo.InvariantCulture)), panel.Dates);
            Assert.Equal(["y"], panel.Names);
            Assert.Equal([1.5, 2.5, double.NaN, 4.5, 5.5, 6.5, 7.5, 8.5], panel.ValuesOf("y"));
        });
        Assert.All(Directory.GetFiles(folder.Root, "panel-*.dta"), path =>
        {
            Panel panel = Panel.Read(path);
            Assert.Equal(
                "Annual 2001..2002; Peru.gdp: 1.1 NaN; Peru.boom: 0 1; Chile.gdp: 3.3 4.4; Chile.boom: 1 0",
                panel.Show()
            );
            Assert.Equal("Santiago, Real output", panel.DescriptionOf("Chile.gdp"));
        });
    }
}
