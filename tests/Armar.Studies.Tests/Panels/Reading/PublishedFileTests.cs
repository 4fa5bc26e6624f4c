using Armar.Studies.Panels;
using Armar.Studies.Panels.Reading.SideTables;
using static Armar.Studies.Tests.Panels.Reading.Samples;

namespace Armar.Studies.Tests.Panels.Reading;

public sealed class PublishedFileTests
{
    [SharedTheory]
    [Trait("Category", "Slow")]
    [InlineData("fredmd_2019-10.csv", "RPI", "Monthly 1959-01..2019-09", 128, "2019-09", 17131.657, 5)]
    [InlineData("fredmd_2026-03.csv", "CPIAUCSL", "Monthly 1959-01..2026-02", 126, "2025-10", double.NaN, 6)]
    [InlineData("vintages/2018-01.csv", "RPI", "Monthly 1959-01..2017-12", 127, "1959-01", 2289.932, 5)]
    [InlineData("fredqd_2026-02.csv", "GDPC1", "Quarterly 1959-Q1..2025-Q4", 245, "1959Q2", 3427.667, 5)]
    [InlineData("ea-md-qd_EAdata_2025.xlsx", "UNETOT_EA", "Monthly 2000-01..2025-06", 47, "2000-04", 9.2, null)]
    [InlineData("ea-md-qd_EAdata_2025.xlsx", "GDP_EA", "Quarterly 2000-Q1..2025-Q1", 71, "2000Q2", 2267553, null)]
    [InlineData(
        "eurostat_prc_hicp_manr_sdmx.csv",
        "Rice.Kosovo*",
        "Monthly 2019-01..2025-05",
        221,
        "2025-04",
        1.4,
        null
    )]
    [InlineData(
        "fredgraph_dots_dupcols.csv",
        "PCOPPUSDM#2",
        "Quarterly 1991-Q1..2018-Q3",
        12,
        "1991Q1",
        -3.01688,
        null
    )]
    [InlineData("publishers/estat_cpi.csv", "総合", "Monthly 1970-01..2024-10", 78, "1970-03", 30.6, null)]
    [InlineData(
        "publishers/nbs_monthly.csv",
        "货币(M1)供应量同比增长(%)",
        "Monthly 1999-12..2021-05",
        6,
        "2021-04",
        6.2,
        null
    )]
    [InlineData("fredgraph_2digit_years.csv", "GS1", "Monthly 1959-01..2019-06", 6, "1959-02", 3.54, null)]
    [InlineData(
        "destatis_61111-0002_de.csv",
        "Verbraucherpreisindex",
        "Monthly 1991-01..2024-12",
        3,
        "2024-10",
        120.2,
        null
    )]
    [InlineData(
        "nixtla_electricity-short.csv",
        "FR",
        "Hourly 2016-10-22T00:00..2016-12-30T23:00",
        2,
        "2016-12-30 23:00",
        66.7,
        null
    )]
    public void A_published_file_needs_no_option_but_the_target(
        string file,
        string target,
        string span,
        int series,
        string date,
        double value,
        int? code
    )
    {
        Panel panel = Panel.Read(Repository.Shared($"data/{file}"), Wanting(target));

        Assert.Equal((span, series), (panel.Span(), panel.Names.Count));
        Assert.Equal(value, panel.At(target, date));
        Assert.Equal(code, panel.Series[panel.IndexOf(target, "test")].Code);
    }

    [SharedFact]
    [Trait("Category", "Slow")]
    public void Freds_appendices_give_groups_and_codes()
    {
        string monthly = Repository.Shared("data/FRED-MD_updated_appendix_2024.csv"),
            quarterly = Repository.Shared("data/FRED-QD_updated_appendix_2024.csv");

        Assert.Equal(
            ("1", "7", 6),
            (
                GroupsFile.Read(monthly)["IPB51222S"],
                GroupsFile.Read(monthly)["CPIAUCSL"],
                CodesFile.Read(monthly)["CPIAUCSL"]
            )
        );
        Assert.Equal(("13", 2), (GroupsFile.Read(quarterly)["S&P 500"], CodesFile.Read(quarterly)["S&P div yield"]));
    }

    [SharedFact]
    [Trait("Category", "Slow")]
    public void The_euro_area_workbooks_own_codes_are_never_taken_for_Freds() =>
        Assert.Throws<InputException>(() => CodesFile.Read(Repository.Shared("data/ea-md-qd_EAdata_2025.xlsx")));
}
