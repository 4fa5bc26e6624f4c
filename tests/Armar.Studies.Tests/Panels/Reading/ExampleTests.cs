using Armar.Studies.Panels;
using Armar.Studies.Panels.Reading.SideTables;

namespace Armar.Studies.Tests.Panels.Reading;

public sealed class ExampleTests
{
    [Fact]
    public void The_example_has_its_months_values_and_codes()
    {
        Panel panel = Panel.Read(Repository.File("examples/us-macro.csv"));

        Assert.Equal((Frequency.Monthly, "1985-01", 420), (panel.Frequency, panel.Timeline.Label(0), panel.Length));
        Assert.Equal(("RPI", 6580.64, 5), (panel.Series[0].Name, panel.Series[0].Dense()[0], panel.Series[0].Code));
        Assert.Empty(panel.Notes);
    }

    [Fact]
    public void The_example_groups_file_gives_groups_and_codes_in_any_letter_case()
    {
        string path = Repository.File("examples/us-macro-groups.csv");

        Assert.Equal("Prices", GroupsFile.Read(path)["ppiaco"]);
        Assert.Equal(6, CodesFile.Read(path)["ppiaco"]);
    }
}
