using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation.Across;
using Armar.Studies.Runs;

namespace Armar.Studies.Independent;

/// <summary>Folds the results of independent series. Their rows wait in a temporary file, and not in memory.</summary>
internal sealed class IndependentSummary(IndependentDesign design) : ISummary
{
    private readonly Spool _results = new();
    private readonly SeriesCounts _counts = new(design);
    private readonly Standings? _standings = design.IsLive ? null : new Standings(design.Layout);
    private BlockRows? _first;

    public void Add(byte[] result)
    {
        var block = new BlockRows(design, result);
        _results.Add(result);
        _counts.Add(block);
        _standings?.Add(block.Stored.Scores);
        if (design.IsLive && block.Names.Length > 0)
            _first ??= block;
    }

    public StudyOutput Conclude()
    {
        Table[] tables = [.. LongTables().Select(table => table.As(design.Format, design.IsDated))];
        StudyOutput output = _standings is null ? Forecast(tables) : Backtest(tables, _standings);
        string command = design.IsLive ? "forecast" : "backtest";
        return (
            output with
            {
                Page = output.Page with { Command = RunReport.OnData($"{command} study.toml --data FILE") },
            }
        ).Scoped(_counts.Sentence);
    }

    private IEnumerable<Table> LongTables()
    {
        var tables = new IndependentTables(design, _results);
        yield return tables.Forecasts();
        if (design.Quantiles.Length > 0)
            yield return tables.Quantiles();
        if (_counts.FailedFits > 0)
            yield return tables.Failures();
        if (_standings is null)
            yield break;
        yield return tables.Accuracy();
        yield return new StandingsTables(_standings).BySeries();
    }

    private StudyOutput Backtest(Table[] tables, Standings standings)
    {
        standings.StandIns = _counts.StandIns;
        var page = new StandingsPage(standings);
        Table[] summaries = [.. new StandingsTables(standings).Short()];
        return Output([.. summaries, .. tables], page.Exhibits(), page.Warnings()) with { Page = page.Page() };
    }

    private StudyOutput Forecast(Table[] tables)
    {
        Table summary = new Columns<int>()
            .Text("method", method => design.Methods[method].Name)
            .Whole("series", _ => _counts.Series)
            .Whole("too_short", method => _counts.TooShort[method].Count)
            .ToTable(StandingsTables.SummaryFile, design.Asked.Select(method => Array.IndexOf(design.Methods, method)));
        if (_first is null)
            return Output([summary, .. tables], [], []);
        var page = new FirstSeriesPage(design, _first);
        return Output([summary, .. tables], [page.Exhibit()], []) with { Page = page.Page(_counts, tables[0].File) };
    }

    private StudyOutput Output(Table[] tables, IEnumerable<Exhibit> exhibits, IEnumerable<Warning> warnings) =>
        new(
            tables,
            [.. exhibits],
            [
                ("series", _counts.Series),
                ("series_left_out", _counts.LeftOut.Count),
                ("forecasts", _counts.Forecasts * design.Asked.Length),
                ("failed_fits", _counts.FailedFits),
            ],
            [.. _counts.Warnings(), .. warnings],
            _counts.Failure
        )
        {
            MainTable = tables[0],
        };
}
