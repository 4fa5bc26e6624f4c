using Armar.Studies.Panels;
using static Armar.Studies.Tests.Panels.Reading.Samples;

namespace Armar.Studies.Tests.Panels.Reading;

/// <summary>Follows the option that each refusal or note names. A vertical bar stands for a line break.</summary>
public sealed class AdviceTests
{
    private const string Right = "Monthly 2008-01..2008-03; y: 1 2 3";

    [Theory]
    [InlineData("date,y|01/01/2008,1|01/02/2008,2|01/03/2008,3", "--date-order day-first", Right)]
    [InlineData("date,y,z|2008-01,1,1|2008-02,2,oops|2008-03,3,3", "--skip-columns 3", Right)]
    [InlineData(
        "date,y|2008-01,1|2008-02,void|2008-03,3",
        "--missing-markers 'void'",
        "Monthly 2008-01..2008-03; y: 1 NaN 3"
    )]
    [InlineData("date;y|2008-01;1,000|2008-02;2,000|2008-03;3,000", "--decimal-mark comma", Right)]
    [InlineData("date,y|2008-01,1|2008-02,2|2008-02,9|2008-03,3", "--repeated-dates first", Right)]
    [InlineData(
        "date,y|2008-01,1|2008-02,2|2008-04,3",
        "--missing-periods blank",
        "Monthly 2008-01..2008-04; y: 1 2 NaN 3"
    )]
    [InlineData("date,y|2008-01,1|2008-02,2|2008-04,3", "--missing-periods skip", "Monthly 2008-01..2008-04; y: 1 2 3")]
    [InlineData(
        "date,term,y|2008-01,1,1.5|2008-01,5,2.5|2008-02,1,3.5|2008-02,5,4.5",
        "--key-columns 2",
        "Monthly 2008-01..2008-02; 1: 1.5 3.5; 5: 2.5 4.5"
    )]
    [InlineData("sent,paid,y|2007-05,2008-01,1|2007-06,2008-02,2|2007-07,2008-03,3", "--date-column 2", Right)]
    [InlineData(
        ",2008-01,2008-02,2008-03|2001Q1,1,2,3|2001Q2,4,5,6|2001Q3,7,8,9",
        "--date-column 1",
        "Quarterly 2001-Q1..2001-Q3; 2008-01: 1 4 7; 2008-02: 2 5 8; 2008-03: 3 6 9"
    )]
    [InlineData(
        ",2008-01,2008-02,2008-03|2001Q1,1,2,3|2001Q2,4,5,6|2001Q3,7,8,9",
        "--dates-run across",
        "Monthly 2008-01..2008-03; 2001Q1: 1 2 3; 2001Q2: 4 5 6; 2001Q3: 7 8 9"
    )]
    [InlineData("date,y,due,z|2008-01,1,2008-06,4|2008-02,2,2008-07,5|2008-03,3,2008-08,6", "--table 1", Right)]
    [InlineData(
        "date,y,due,z|2008-01,1,2008-06,4|2008-02,2,2008-06,5|2008-03,3,2008-09,6",
        "--date-column 1",
        "Monthly 2008-01..2008-03; y: 1 2 3; z: 4 5 6"
    )]
    [InlineData("date,y|tammikuu 2008,1|helmikuu 2008,2", "--date-column none", "Undated 1..2; y: 1 2")]
    [InlineData("series,y|a,1|a,2|b,3|b,4", "--key-columns none", "Undated 1..4; y: 1 2 3 4")]
    [InlineData(
        "date,y|2008-01-01 10:01,1|2008-01-01 10:15,3|2008-01-01 10:32,5|2008-01-01 11:07,7",
        "--repeated-dates mean",
        "Hourly 2008-01-01T10:00..2008-01-01T11:00; y: 3 7"
    )]
    [InlineData(
        "land,year,2001,2002,2003|a,1990,1,2,3|b,1991,4,5,6|c,1992,7,8,9",
        "--dates-run across",
        "Annual 2001..2003; a: 1 2 3; b: 4 5 6; c: 7 8 9"
    )]
    public void The_option_that_a_refusal_names_gives_the_right_data(string rows, string option, string panel)
    {
        string text = rows.Replace('|', '\n');

        Assert.Contains(option, Refusal(text));
        Assert.Equal(panel, Read(text, Flags(option)).Show());
    }

    [Theory]
    [InlineData("date,y|2008-01,1|2008-02,-|2008-03,3", "--dash zero", "Monthly 2008-01..2008-03; y: 1 0 3")]
    [InlineData("date,y|2008-01,\"1,000\"|2008-02,2|2008-03,3", "--decimal-mark comma", Right)]
    [InlineData(
        "date,y,z|2008-01,-99.99,1|2008-02,2,-999",
        "--missing-markers=-99.99,-999",
        "Monthly 2008-01..2008-02; y: NaN 2; z: 1 NaN"
    )]
    [InlineData("date,y|2008-01-31T21:00Z,1|2008-02-29T21:00Z,2|2008-03-31T20:00Z,3", "--time-zone UTC", Right)]
    [InlineData("date,z|2001,7|2002,8||date,y|2008-01,1|2008-02,2|2008-03,3", "--table 2", Right)]
    [InlineData(
        "date,y|2008-01-01T18:30Z,1|2008-01-02T18:30Z,2",
        "--time-zone +05:30",
        "Daily 2008-01-02..2008-01-03; y: 1 2"
    )]
    [InlineData(
        ",2001,2002,2003|Q1,1,2,3|Q2,4,5,6|Q3,7,8,9|Q4,0,1,2",
        "--dates-run across",
        "Annual 2001..2003; Q1: 1 2 3; Q2: 4 5 6; Q3: 7 8 9; Q4: 0 1 2"
    )]
    [InlineData(
        "year,Q1,Q2,Q3,Q4|2001,1,2,3,4|2002,5,6,7,8",
        "--date-column 1",
        "Annual 2001..2002; Q1: 1 5; Q2: 2 6; Q3: 3 7; Q4: 4 8"
    )]
    public void The_option_that_a_note_names_gives_the_other_reading(string rows, string option, string panel)
    {
        string text = rows.Replace('|', '\n');

        Read(text).HasNote(option);
        Assert.Equal(panel, Read(text, Flags(option)).Show());
    }

    [Fact]
    public void Columns_headed_1_to_12_beside_years_are_months_unless_the_user_says_otherwise()
    {
        string Row(string label, int first) => $"{label},{string.Join(',', Enumerable.Range(first, 12))}\n";
        string text = Row("year", 1) + Row("2001", 101) + Row("2002", 113);

        Assert.Equal(("Monthly 2001-01..2002-12", 114), (Read(text).Span(), Read(text).At("value", "2002-02")));
        Assert.Equal(114, Read(text, Flags("--date-column 1")).At("2", "2002"));
    }

    [Fact]
    public void Rows_without_a_regular_step_are_continued_at_their_usual_one_and_say_so()
    {
        string text = Dated(["2008-01", "2008-03", "2008-05", "2008-08", "2008-10"]);

        Panel panel = Read(text, Flags("--missing-periods skip"));

        Assert.Contains("follow no regular step. Correct the dates, or give --missing-periods skip", Refusal(text));
        Assert.Equal("2008-12", panel.Timeline.Label(5));
        panel.HasNote("guesses");
    }

    [Fact]
    public void A_target_with_an_unknown_code_is_refused_until_it_is_given_one()
    {
        Panel panel = Read("date,a,b\ntransform,5,8\n2008-01,1,2\n2008-02,3,4\n");
        const string Advice = "--transform \"b=5\"";

        InputException error = Assert.Throws<InputException>(() => Load("--target b"));

        Assert.Contains(Advice, error.Message);
        Assert.Equal(["a", "b"], Load($"--target b {Advice}").Names);
        Assert.Equal(["a", "b"], Load("--target a").Names);

        Panel Load(string flags) => DataKeys.WithSideTables(Settings(flags), panel).Panel;
    }
}
