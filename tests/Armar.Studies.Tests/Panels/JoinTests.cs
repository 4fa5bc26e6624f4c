using Armar.Studies.Core;
using Armar.Studies.Panels;
using Armar.Studies.Tests.Panels.Reading;
using Google.Protobuf;

namespace Armar.Studies.Tests.Panels;

public sealed class JoinTests : IDisposable
{
    private const string Monthly = "date,IP,JOBS\n2008-01,1,5\n2008-02,2,6\n2008-03,3,7\n2008-04,4,8\n";
    private const string Quarterly = "date,GDP,IP\n2007-Q3,10,20\n2007-Q4,11,21\n2008-Q1,12,22\n";

    private readonly ScratchFolder _folder = new();

    [Fact]
    public void Files_of_one_frequency_share_every_date_and_those_between_them()
    {
        Panel panel = Read(new ReadOptions(), Monthly, "date,CPI,ip\n2008-06,7,0\n2008-07,8,0\n2008-08,9,0\n");

        Assert.Equal(
            "Monthly 2008-01..2008-08; IP: 1 2 3 4 NaN NaN NaN NaN; JOBS: 5 6 7 8 NaN NaN NaN NaN; CPI: "
                + "NaN NaN NaN NaN NaN 7 8 9",
            panel.Show()
        );
        panel.HasNote("Taken from 0.csv (monthly), and not from 1.csv (monthly): ip.");
    }

    [Fact]
    public void The_finer_of_two_namesakes_wins_and_each_series_keeps_its_frequency()
    {
        Panel panel = Read(Samples.Wanting("GDP"), Quarterly, Monthly);

        Assert.Equal("Quarterly 2007-Q3..2008-Q1", panel.Span());
        Assert.Equal(
            [Frequency.Quarterly, Frequency.Monthly, Frequency.Monthly],
            panel.Names.Select(panel.FrequencyOf)
        );
        Assert.Equal([1, 2, 3, 4], panel.ValuesOf("IP"));
        Assert.Equal(new DateTime(2008, 4, 1), panel.DatesOf("IP")[^1]);
        panel.HasNote("Taken from 1.csv (monthly), and not from 0.csv (quarterly): IP.");
    }

    [Theory]
    [InlineData("--target IP", 1)]
    [InlineData("--target IP --frequency quarterly", 20)]
    [InlineData("--target IP,GDP", 20)]
    public void A_target_is_taken_at_the_frequency_that_is_asked_for(string flags, double first) =>
        Assert.Equal(first, Read(Samples.Flags(flags), Monthly, Quarterly).ValuesOf("IP")[0]);

    [Theory]
    [InlineData("--target JOBS,GDP --frequency monthly", Quarterly, "'JOBS' is monthly, 'GDP' is quarterly")]
    [InlineData("--target JOBS --frequency quarterly", Quarterly, "or leave out --frequency")]
    [InlineData("--target JOBS", "a,b\n1.5,2.5\n3.5,1.5\n2.5,0.5\n", "1.csv has no dates")]
    public void Files_that_cannot_serve_are_refused(string flags, string second, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => Read(Samples.Flags(flags), Monthly, second)).Message
        );

    [Fact]
    public void One_file_of_two_frequencies_is_read_at_both_only_when_asked()
    {
        IEnumerable<string> rows = Enumerable
            .Range(1, 12)
            .Select(month => $"2008-{month:00},{month},{(month % 3 == 0 ? month : null)}");
        string path = _folder.Write("mixed.csv", string.Join('\n', rows.Prepend("date,IP,GDP")));
        Panel Load(string flags) =>
            DataKeys
                .Load(Samples.Settings($"--target GDP {flags}").Overlaid(new SettingTable(new() { ["data"] = path })))
                .Panel;

        Assert.Equal(["GDP"], Load("").Names);
        Assert.Equal(["GDP", "IP"], Load("--aggregate average").Names);
        Assert.Empty(Load("--aggregate average").Notes);
    }

    [Fact]
    public void A_stored_panel_opens_with_its_frequencies_and_releases()
    {
        Panel releases = Panel.FromReleases([
            Samples.Read(Monthly),
            Samples.Read($"{Monthly.Replace(",8", ",9")}2008-05,5,1\n"),
        ]);
        Panel panel = Panel.Join([Samples.Read(Quarterly), releases], Samples.Wanting("GDP"));
        ByteString bytes = PanelFormat.Store(panel, ["", "", ""]);

        Panel opened = PanelFormat.Load(new StudyDefinition("any", "{}", bytes)).Panel;

        Assert.Equal(
            [5, 6, 7, 8, double.NaN],
            opened.FindSeries("JOBS").ReleasedBy(new DateTime(2008, 5, 31)).Window(0, 4)
        );
        Assert.Equal([5, 6, 7, 9, 1], opened.ValuesOf("JOBS"));
        Assert.Equal(bytes, PanelFormat.Store(opened, ["", "", ""]));
    }

    public void Dispose() => _folder.Dispose();

    private Panel Read(ReadOptions options, params string[] files) =>
        Panel.ReadAll([.. files.Select((text, k) => _folder.Write($"{k}.csv", text))], options);
}
