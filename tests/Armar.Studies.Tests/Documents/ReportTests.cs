using System.Xml.Linq;
using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Documents.Drawing;
using Armar.Studies.Documents.Reports;
using Armar.Studies.Panels;
using Armar.Studies.Runs;
using Armar.Studies.Simulations;
using Armar.Studies.Simulations.Design;
using Armar.Studies.Simulations.Summary;
using Armar.Studies.Tests.Backtests;
using Armar.Studies.Tests.Simulations;

namespace Armar.Studies.Tests.Documents;

public class ReportTests
{
    private const string Awkward = @"<b>S&P_{5}|*%$\";

    public static TheoryData<string> BuiltIn =>
        [
            "paper-correlation",
            "paper-eigenvalues",
            "paper-least-squares",
            "paper-residuals",
            "paper-ten-series",
            "paper-misspecified",
            "paper-covariance",
        ];

    [Fact]
    public void A_name_stays_text_in_every_format()
    {
        Dictionary<string, string> files = Files(
            new Exhibit(
                Awkward,
                ["name", "x"],
                [
                    [Awkward, new Entry("-1.5", 0.04, IsBest: true, IsInSet: true)],
                    ["[1]\u202E\n", "2"],
                ]
            )
            {
                Name = "../../T",
            },
            new LineChart("C", Awkward, [new Curve(Awkward, [0, 1], [0, 1], 0)]) { YLabel = Awkward }
        );

        Assert.Equal(["report.html", "tables/t.tex", "tables/t.md", "charts/c.svg"], files.Keys);
        Assert.DoesNotContain("<b>S", files["report.html"], StringComparison.Ordinal);
        Assert.Contains(
            @"<td class=""word"">&lt;b&gt;S&amp;P_{5}|*%$\</td>",
            files["report.html"],
            StringComparison.Ordinal
        );
        Assert.Contains(
            @"\textless{}b\textgreater{}S\&P\_\{5\}\textbar{}{*}\%\$\textbackslash{} & \textbf{$-$1.5}$^{**\dagger}$ \\"
                + "\n{[}1{]}?? & 2",
            files["tables/t.tex"],
            StringComparison.Ordinal
        );
        Assert.Contains(@"| \<b\>S\&P\_{5}\|\*%\$\\ | **-1.5**\*\*† |", files["tables/t.md"], StringComparison.Ordinal);
        Assert.Equal(2, Texts(files["charts/c.svg"]).Count(text => text == Awkward));
    }

    [Fact]
    public void A_line_never_breaks_within_a_flag_a_date_or_a_p_value() =>
        Assert.Contains(
            "<p>Add <span class=\"whole\">--warm-up</span> from <span class=\"whole\">2020-Q1</span> "
                + "(<span class=\"whole\">p &lt; 0.001</span>), &lt;b&gt;.</p>",
            Files(new Paragraph("Add --warm-up from 2020-Q1 (p < 0.001), <b>."))["report.html"],
            StringComparison.Ordinal
        );

    [Fact]
    public void Several_horizons_have_a_headline_each_and_one_caution_on_short_samples()
    {
        Page page = Backtested(
            new BacktestOptions
            {
                Targets = ["Y"],
                Horizons = [10, 12],
                Methods = ["rw"],
                Window = 60,
            }
        ).Page;

        Assert.Equal(2, page.Answer.Count);
        Assert.Equal(2, page.Sections[0].Blocks.OfType<Paragraph>().Count());
        Assert.StartsWith("At h = 10 and h = 12 the sample is", Assert.Single(page.Cautions), StringComparison.Ordinal);
    }

    [Fact]
    public void Names_that_a_file_system_would_confuse_get_files_of_their_own() =>
        Assert.Equal(
            ["tables/gdp.md", "tables/gdp-2.md", "tables/untitled.md", "tables/untitled-2.md"],
            Files([.. new[] { "GDP", "gdp!", "国内", "総生産" }.Select(name => new Exhibit(name, ["x"], []))])
                .Keys.Where(name => name.EndsWith(".md", StringComparison.Ordinal))
        );

    [Fact]
    public void A_fan_chart_shades_its_widest_interval_first_and_dates_the_future()
    {
        var dates = Timeline.Regular(Frequency.Monthly, new DateTime(2016, 1, 1), 48);
        (int, double)[] history = [.. new Draws(1).Noise(48).Index()];
        FanPoint[] forecasts = [new(48, 0, level => (-level, level)), new(60, 0, level => (-2 * level, 2 * level))];
        var fan = LineChart.Fan("Fan", dates, history, forecasts, [50, 90]);

        string[] texts = Texts(ChartDrawing.Svg(fan));

        Assert.Equal(["90%", "50%", "observed", "forecast"], texts[^4..]);
        Assert.Contains("2021", texts);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-200)]
    [InlineData(1e308)]
    [InlineData(double.NaN)]
    public void No_numbers_break_a_chart(double value) =>
        Assert.DoesNotMatch(
            "NaN|Infinity|∞|Exception",
            XDocument
                .Parse(
                    ChartDrawing.Svg(new LineChart("c", "C", [new Curve("y", [0, 1, 2], [value, -value, value], 0)]))
                )
                .ToString()
        );

    [Theory]
    [MemberData(nameof(BuiltIn))]
    public void Each_kind_of_simulation_gets_an_answer_tables_and_charts_and_settings_that_repeat_it(string name)
    {
        SimulationStudy study = Simulated.Study(
            BuiltInStudies.Text(name),
            Simulated.Flags(3, name == "paper-correlation" ? "n=2" : "n=10,12", "t=60")
        );
        Page page = InProcess.Fold(study).Outcome.Output.Page;
        Dictionary<string, string> files = Files([.. page.Sections]);

        Assert.Matches(@"\d\.\d", page.Answer[0]);
        Assert.Contains(files.Keys, file => file.EndsWith(".tex", StringComparison.Ordinal));
        Assert.NotEmpty(Texts(files.First(file => file.Key.EndsWith(".svg", StringComparison.Ordinal)).Value));
        Assert.Equal(
            study.Definition.Fingerprint,
            Simulated.Study(StudyText.Toml(study.Definition.Settings())).Definition.Fingerprint
        );
    }

    [Fact]
    public void The_papers_figures_stand_beside_ours()
    {
        SimulationSummary summary = Simulated.Run(
            $"name = \"paper-misspecified\"\n{BuiltInStudies.Text("paper-misspecified")}",
            Simulated.Flags(4, "n=50")
        );
        Estimate ours = summary.Of("armar-lasso", "coef_error_ratio");
        double? paper = summary.Paper.Find(summary.Design.Grid.Scenarios[0], "armar-lasso", "coef_error_ratio");

        Assert.Contains(
            $"({Figures.Fixed(ours.Error, 2)}) \\[{Figures.Fixed(paper.Value, 2)}\\]",
            Files([.. summary.Conclude().Page.Sections])["tables/results.md"],
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Many_targets_get_an_overview_first_and_charts_of_the_first_alone()
    {
        Page page = Backtested(
            new BacktestOptions
            {
                Targets = ["all"],
                Horizons = [1, 2, 3, 4],
                Methods = ["rw", "armar-lasso"],
                Window = 60,
            }
        ).Page;
        string[] files = [.. Files([.. page.Sections]).Keys];

        Assert.StartsWith("Over 10 targets at 4 horizons", page.Answer[0], StringComparison.Ordinal);
        Assert.Equal("Overview", page.Sections[0].Title);
        Assert.Equal(
            ["charts/forecasts-y-h1.svg", "charts/forecasts-y-h4.svg"],
            files.Where(file => file.StartsWith("charts/forecasts", StringComparison.Ordinal))
        );
        Assert.All(page.Sections[^1].Blocks, block =>
            Assert.True(block is Section { IsFolded: true, Blocks: [Exhibit { Rows.Count: 10 }] })
        );
    }

    [Fact]
    public void The_heat_map_adds_up_to_the_models_size()
    {
        StudyOutput output = Backtested(
            new BacktestOptions
            {
                Targets = ["Y"],
                Horizons = [1],
                Methods = ["lasso-y"],
                Window = 60,
                Lasso = new() { Lambda = 0.05 },
            }
        );
        Block[] blocks = [.. output.Page.Sections.SelectMany(section => section.Blocks)];
        HeatMap map = blocks.OfType<HeatMap>().Single();
        Curve size = blocks
            .OfType<LineChart>()
            .Single(chart => chart.Name.StartsWith("model size", StringComparison.Ordinal))
            .Curves.Single();

        Assert.Equal(["even", "odd"], map.Rows.Select(row => row.Label));
        Assert.Equal(size.Y, map.Rows[0].Values.Zip(map.Rows[1].Values, (even, odd) => even + odd));
        Assert.Equal(size.X[0], map.FirstX);
        Assert.True(size.Y.Distinct().Count() > 1);
    }

    private static StudyOutput Backtested(BacktestOptions options)
    {
        SettingTable settings = options.ToSettings();
        return InProcess
            .Fold(
                new BacktestStudy(
                    settings,
                    Samples.Monthly(Samples.Persistent(10, 100)),
                    [.. Enumerable.Range(0, 10).Select(j => j % 2 == 0 ? "even" : "odd")]
                )
            )
            .Outcome.Output;
    }

    private static string[] Texts(string svg) =>
        [
            .. XDocument
                .Parse(svg)
                .Descendants()
                .Where(element => element.Name.LocalName == "text")
                .Select(element => element.Value),
        ];

    private static Dictionary<string, string> Files(params Block[] blocks) =>
        new Report("Title", new Page([], [new Section("Section", blocks)]))
            .Files()
            .ToDictionary(
                file => file.Name,
                file =>
                {
                    using var text = new StringWriter();
                    file.Write(text);
                    return text.ToString();
                }
            );
}
