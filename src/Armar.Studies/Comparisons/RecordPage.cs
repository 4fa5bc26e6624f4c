using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation;
using Armar.Studies.Evaluation.Pages;
using Armar.Studies.Origins.Results;

namespace Armar.Studies.Comparisons;

/// <summary>What is said of a track record. A case is ranked and tested only once it has enough outcomes.</summary>
internal sealed class RecordPage(RecordTables record, EvaluationResults results, bool hasActuals)
{
    public const int FewestRanked = 8;

    private const int MostListed = 60;

    /// <summary>The evaluation of the cases that are long enough.</summary>
    public EvaluationResults Ranked =>
        field ??= record.Sets.All(IsRanked)
            ? results
            : new EvaluationResults(record.Sets.Where(IsRanked), results.Rules);

    public string Counts =>
        ((hasActuals ? CountSentence(record.Scored.Length, record.Open.Length) : "") + OnShortCases()).TrimStart();

    private bool HasRanking => Ranked.Evaluations.Length > 0;

    public static string CountSentence(long scored, long open)
    {
        string done =
            scored == 0
                ? "No forecast has its outcome yet"
                : $"{Figures.Count(scored, "forecast")} {(scored == 1 ? "is" : "are")} scored";
        return open == 0
            ? $"{done}, and none is still open."
            : $"{done}, and {open:N0} {(open == 1 ? "is" : "are")} still open (see {RecordTables.OpenFile}).";
    }

    public IEnumerable<Table> Tables() =>
        [
            .. results
                .Tables()
                .Zip(Ranked.Tables(), (all, ranked) =>
                    all.File.StartsWith("tests", StringComparison.Ordinal) ? ranked : all
                ),
            .. record.All(),
        ];

    public IEnumerable<Exhibit> Exhibits() => [.. HasRanking ? EvaluationExhibits.For(Ranked) : [], .. Listings()];

    public Page Page()
    {
        var section = new Section("The track record", [.. Listings()]);
        Page page = HasRanking ? EvaluationPage.Of(Ranked) : new Page([.. OnShortRecord()], []);
        return page with { Answer = [.. page.Answer, .. OnIntervals()], Sections = [section, .. page.Sections] };
    }

    private bool IsRanked(ForecastSet set) => results.Rules.Scored(set).Actuals.Count(double.IsFinite) >= FewestRanked;

    private IEnumerable<string> OnShortRecord()
    {
        if (record.Sets.Count > 0)
        {
            yield return $"The record is too short to rank or test methods. That takes {FewestRanked} outcomes at one "
                + $"{When}, and it has at most {record.Sets.Max(set => set.Dates.Length)}.";
        }
    }

    private string When => record.Sets.Any(set => set.Label is not null) ? "as-of" : "horizon";

    private string OnShortCases()
    {
        int cases = record.Sets.Count(set => !IsRanked(set));
        return HasRanking && cases > 0
            ? $" The ranking and the tests leave out {Figures.Count(cases, "case")} "
                + $"with fewer than {FewestRanked} outcomes."
            : "";
    }

    private IEnumerable<string> OnIntervals()
    {
        const int MostTold = 3;
        string[] held =
        [
            .. from row in record.Scored
            where row.Interval is not null
            group row by (row.Method, row.Interval!.Value.Level) into alike
            select $"the {alike.Key.Level}% intervals of {alike.Key.Method} "
                + $"held {alike.Count(row => row.IsInside):N0} of "
                + Figures.Count(alike.Count(), "outcome"),
        ];
        if (held.Length > 0)
            yield return $"In all, {Figures.Some(held, MostTold)}.";
    }

    private IEnumerable<Exhibit> Listings() =>
        new[]
        {
            Listing("Forecasts and their outcomes", record.Scored, SetForecast.File, row => -row.Occasion.Date),
            Errors(),
            Listing("Forecasts that are still open", record.Open, RecordTables.OpenFile, row => row.Occasion.Date),
        }.Where(exhibit => exhibit.Rows.Count > 0);

    /// <summary>Of many forecasts, those that come first by <paramref name="priority"/> are shown.</summary>
    private Exhibit Listing(string title, ListedForecast[] rows, string file, Func<ListedForecast, int> priority)
    {
        HashSet<ListedForecast> shown = [.. rows.OrderBy(priority).Take(MostListed)];

        // A target's rows are comparable only if they are all in one measure.
        HashSet<string> asScored = [.. shown.Where(row => row.Quoted is null).Select(row => row.Case.Target)];
        bool quotesSome = shown.Any(row => !asScored.Contains(row.Case.Target));
        IEnumerable<ShownForecast> listed = rows.Where(shown.Contains)
            .GroupBy(row => row.Case.Target)
            .SelectMany(alike => alike.OrderBy(row => (row.Occasion.Date, Origin: record.Origin(row))))
            .Select(row => asScored.Contains(row.Case.Target) ? AsScored(row) : AsQuoted(row, row.Quoted!));
        Exhibit table = Exhibit.Of(
            title,
            listed,
            ("target", one => one.Row.Case.Target),
            ("figure", one => quotesSome ? one.Measure : ""),
            ("date", one => record.Date(one.Row)),
            ("origin", one => record.Origin(one.Row)),
            ("method", one => one.Row.Method),
            ("forecast", one => Figure(one.Value)),
            ("lower", one => Figure(one.Lower)),
            ("upper", one => Figure(one.Upper)),
            ("outcome", one => Figure(one.Outcome)),
            ("inside", one => one.Inside)
        );
        string count = shown.Count < rows.Length ? $"These are {shown.Count} of {rows.Length:N0}. " : "";
        string note =
            quotesSome
                ? $"{count}The figures are as published, and y/y is on a year before. {file} has every "
                    + "forecast in the transformed units, which the scores use."
            : count.Length > 0 ? $"{count}{file} has them all."
            : "";
        return (table with { Labels = 5, Note = note }).WithoutEmptyColumns();

        static ShownForecast AsScored(ListedForecast row) =>
            new(row, "transformed", row.Given.Value, row.Interval?.Lower, row.Interval?.Upper, row.Actual);

        static ShownForecast AsQuoted(ListedForecast row, QuotedFigure figure) =>
            new(row, Measure.ShortHeading(figure.Kind), figure.Value, figure.Lower, figure.Upper, figure.Outcome);

        static string Figure(double? value) =>
            value is null or double.NaN ? "" : Figures.Significant(value, 3 + (Math.Abs(value.Value) >= 10 ? 1 : 0));
    }

    /// <summary>The cases that the ranking leaves out.</summary>
    private Exhibit Errors()
    {
        (ForecastEvaluation Case, AccuracyRow Row)[] rows =
        [
            .. from evaluation in results.Evaluations
            where !IsRanked(evaluation.ForecastSet)
            from row in evaluation.Accuracy
            select (evaluation, row),
        ];
        Exhibit table = Exhibit.Of(
            "Errors so far, where there are too few to rank",
            rows.Take(MostListed),
            ("target", one => one.Row.Target),
            (When, one => one.Case.Heading),
            ("method", one => one.Row.Method),
            ("outcomes", one => $"{one.Row.Forecasts}"),
            ("RMSFE", one => Figures.Significant(one.Row.Rmsfe, 3)),
            ("bias", one => Figures.Significant(one.Row.Bias, 3))
        );
        return table with
        {
            Labels = 3,
            Note = "The bias is the forecast less the outcome, on average. accuracy.csv has every case.",
        };
    }

    private sealed record ShownForecast(
        ListedForecast Row,
        string Measure,
        double Value,
        double? Lower,
        double? Upper,
        double Outcome
    )
    {
        public string Inside =>
            Lower + Upper + Outcome is null or double.NaN ? ""
            : Lower <= Outcome && Outcome <= Upper ? "yes"
            : "no";
    }
}
