using System.Globalization;
using Armar.Studies.Comparisons;
using Armar.Studies.Nowcasts;
using Armar.Studies.Panels;

namespace Armar.Studies.Tests.Comparisons;

/// <summary>A nowcast's folder beside outside forecasters.</summary>
public sealed class ProfessionalsTests : IDisposable
{
    private const int Quarters = 80;

    private static readonly double[] Growth = [.. new Draws(0).Noise(Quarters).Select(noise => 4 + (3 * noise))];

    private readonly ScratchFolder _folder = new();
    private readonly Panel _panel;

    public ProfessionalsTests()
    {
        double[] x = new Draws(1).Noise(3 * Quarters);
        string gdp = Write("gdp.csv", "date,GDPC1", Enumerable.Range(0, Quarters), q => $"{Quarter(q)},{Level(q)}");
        string monthly = Write("x.csv", "date,x", Enumerable.Range(0, x.Length), t =>
            $"{new DateTime(2000, 1, 1).AddMonths(t):yyyy-MM},{x[t]}"
        );
        _panel = Panel.ReadAll([monthly, gdp]);
    }

    private static IEnumerable<int> Scored => Enumerable.Range(Quarters - 12, 12);

    [Fact]
    public void A_nowcasts_folder_gets_the_scores_that_it_has_itself()
    {
        NowcastResult nowcast = RunNowcast([-2, 0]);

        ComparisonResult compared = Comparison.Run([_folder["nowcast"]]);

        Assert.Equal(Scores(nowcast), Scores(compared));
        Assert.Empty(compared.Warned("reading"));

        static IEnumerable<string> Scores(Runs.StudyResult result) =>
            result
                .Table("accuracy.csv")
                .Select(row => $"{row.Text("as_of")} {row.Text("method")} {row.Text("rmsfe")} {row.Text("mase")}");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_table_by_as_of_is_converted_unless_its_outcomes_are_log_rates(bool isCompounded)
    {
        RunNowcast([0]);
        string table = Write("theirs.csv", "quarter,as_of,actual,bank", Scored, q =>
            $"{Quarter(q)},0,{Rate(Growth[q])},{Rate(Growth[q] + 1)}"
        );

        ComparisonResult compared = Comparison.Run([_folder["nowcast"], table]);

        Assert.Equal(1, compared.Accuracy.Single(row => row.Method == "bank").Rmsfe.Value, 1e-9);
        Assert.Equal(
            isCompounded,
            compared.Warnings.Any(text => text.Contains("compounded", StringComparison.Ordinal))
        );

        double Rate(double log) => isCompounded ? Compounded(log) : log;
    }

    [Theory]
    [InlineData("first", 1)]
    [InlineData("latest", 3)]
    public void First_releases_may_differ_from_the_runs_outcomes(string outcomes, double error)
    {
        RunNowcast([0]);
        string table = Write("theirs.csv", "quarter,as_of,first_release,bank", Scored, q =>
            $"{Quarter(q)},0,{Compounded(Growth[q] + 2)},{Compounded(Growth[q] + 3)}"
        );

        ComparisonResult compared = Comparison.Run(
            [_folder["nowcast"], table],
            new() { Keys = new Dictionary<string, object> { ["outcomes"] = outcomes } }
        );

        Assert.Equal(error, compared.Accuracy.Single(row => row.Method == "bank").Rmsfe.Value, 1e-9);
        compared.AssertNotes("differ from the first releases");
    }

    /// <summary>Each survey is one point too high for its own quarter, and two for the next.</summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_survey_meets_the_nowcasts_of_the_quarter_in_which_it_was_taken(bool hasLevels)
    {
        RunNowcast([-3, -2, 1]);
        string headings = hasLevels ? "YEAR,QUARTER,RGDP1,RGDP2,RGDP3,RGDPA" : "YEAR,QUARTER,drgdp2,drgdp3";
        string survey = Write("survey.csv", headings, Enumerable.Range(Quarters - 20, 20), q =>
        {
            (double now, double next) = (Growth[q] + 1, Growth[Math.Min(q + 1, Quarters - 1)] + 2);
            return hasLevels
                ? (FormattableString)$"{2000 + (q / 4)},{1 + (q % 4)},50,{Grown(now)},{Grown(now + next)},#N/A"
                : $"{2000 + (q / 4)},{1 + (q % 4)},{Compounded(now)},{Compounded(next)}";
        });

        ComparisonResult compared = Comparison.Run([survey, _folder["nowcast"]]);

        Assert.Equal(
            [2, 1, 1],
            compared.Accuracy.Where(row => row.Method == "spf").Select(row => Math.Round(row.Bias.Value, 8))
        );
        Assert.Empty(compared.Table("dropped.csv"));
        Assert.Contains(
            "Survey of Professional",
            Assert.Throws<InputException>(() => Comparison.Run([survey])).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_surveys_figures_are_read_as_any_numbers_are_and_a_word_among_them_is_refused()
    {
        RunNowcast([0]);

        Assert.Equal(Compare("-1.5").Accuracy, Compare("−1.5").Accuracy);
        Assert.Contains("is not a number", Assert.Throws<InputException>(() => Compare("about 2")).Message);

        ComparisonResult Compare(string first)
        {
            string survey = Write("survey.csv", "YEAR,QUARTER,drgdp2", Scored, q =>
                $"{2000 + (q / 4)},{1 + (q % 4)},{(q == Scored.First() ? first : "2.5")}"
            );
            return Comparison.Run([survey, _folder["nowcast"]]);
        }
    }

    [Fact]
    public void A_live_nowcast_is_scored_by_as_of_once_its_quarter_is_published()
    {
        NowcastResult live = RunNowcast(asOfs: null);
        string later = Write("later.csv", "date,GDPC1", Enumerable.Range(0, Quarters + 1), q =>
            $"{Quarter(q)},{(q < Quarters ? Level(q) : Level(q - 1) * Math.Exp(0.01))}"
        );

        ComparisonResult record = Comparison.Run([_folder["nowcast"]], new() { Actuals = later });

        Runs.ResultRow scored = Assert.Single(record.Table("forecasts.csv"));
        Runs.ResultRow made = live.Table("forecasts.csv").First();
        Assert.Equal(4, scored.Number("actual").Value, 1e-9);
        Assert.All(["origin", "date", "as_of", "forecast", "lower"], column =>
            Assert.Equal(made.Text(column), scored.Text(column))
        );
        Assert.Equal(live.Table("forecasts.csv").Count() - 1, record.Table("open.csv").Count());
    }

    [Fact]
    public void One_live_nowcast_beside_a_long_table_is_not_ranked()
    {
        NowcastResult live = RunNowcast(asOfs: null);
        string asOf = live.Table("forecasts.csv").First().Text("as_of");
        string table = Write("theirs.csv", "quarter,as_of,first_release,bank", Enumerable.Range(0, 40), k =>
            $"{Quarter(Quarters - (k / 2))},{(k % 2 == 0 ? asOf : "1")},3,2"
        );

        ComparisonResult compared = Comparison.Run([_folder["nowcast"], table]);

        Assert.Equal([1, 1], compared.Accuracy.Select(row => row.Forecasts));
        Assert.Empty(compared.Table("tests.csv"));
        compared.AssertNotes("no run has nowcasts at them: GDPC1 at as-of +1");
    }

    [SharedFact]
    [Trait("Category", "Slow")]
    public void The_published_survey_has_the_errors_of_the_table_made_from_it()
    {
        Panel panel = Panel.ReadAll([Repository.File("examples/us-macro.csv"), Repository.File("examples/us-gdp.csv")]);
        Nowcast.Run(
            panel,
            new()
            {
                Targets = ["GDPC1"],
                AsOf = [-1],
                Methods = ["ar"],
                FirstDate = "2010-Q1",
                Execution = new() { Folder = _folder["us"] },
            }
        );

        Assert.Equal(SquaredError("gdp-professionals.csv"), SquaredError("spf_medianGrowth.xlsx"), 1e-3);

        double SquaredError(string file) =>
            Comparison
                .Run(
                    [_folder["us"], Repository.Shared($"data/benchmarks/{file}")],
                    new() { Actuals = Repository.File("examples/us-gdp.csv"), Methods = ["ar", "spf"] }
                )
                .Table("forecasts.csv")
                .Where(row => row.Text("method") == "spf" && row.Number("as_of") == -1)
                .Average(row => Math.Pow(row.Number("forecast").Value - row.Number("actual").Value, 2));
    }

    public void Dispose() => _folder.Dispose();

    private static double Compounded(double logRate) => 100 * (Math.Exp(logRate / 100) - 1);

    private static double Grown(double logRate) => 50 * Math.Exp(logRate / 400);

    private static double Level(int quarter) => 100 * Math.Exp(Growth.Take(quarter + 1).Sum() / 400);

    private static string Quarter(int quarter) => $"{2000 + (quarter / 4)}Q{1 + (quarter % 4)}";

    private string Write(string name, string headings, IEnumerable<int> rows, Func<int, FormattableString> row) =>
        _folder.Write(
            name,
            string.Join('\n', rows.Select(at => row(at).ToString(CultureInfo.InvariantCulture)).Prepend(headings))
        );

    private NowcastResult RunNowcast(int[] asOfs) =>
        Nowcast.Run(
            _panel,
            new NowcastOptions
            {
                Targets = ["GDPC1"],
                AsOf = asOfs,
                FirstDate = asOfs is null ? null : Quarter(Quarters - 12),
                Methods = ["ar"],
                Transforms = new Dictionary<string, int> { ["GDPC1"] = 5, ["x"] = 1 },
                PublicationLags = asOfs is null ? null : new Dictionary<string, int> { ["GDPC1"] = 2 },
                Execution = new() { Folder = _folder["nowcast"] },
            }
        );
}
