using System.Security.Cryptography;
using System.Text;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation;
using Armar.Studies.Evaluation.Pages;
using Armar.Studies.Methods;
using Armar.Studies.Panels;
using Armar.Studies.Runs;
using Google.Protobuf;

namespace Armar.Studies.Comparisons;

/// <summary>Judges forecasts that were made anywhere, on the dates that their methods share.</summary>
internal sealed class ComparisonStudy : IDescribedStudy
{
    public const string Kind = "comparison";

    private const string DroppedFile = "dropped.csv",
        NoOutcome = "no outcome";

    private readonly List<ForecastSet> _forecastSets = [];
    private readonly List<Dropped> _dropped = [];
    private readonly string[] _paths,
        _methods,
        _targets;
    private readonly string _benchmark;
    private readonly Timeline _timeline;
    private readonly EvaluationRules _rules;

    /// <exception cref="InputException">A file or a setting cannot be used, or nothing can be compared.</exception>
    public ComparisonStudy(IReadOnlyList<string> paths, SettingTable settings)
    {
        ReadOptions options = DataKeys.Options(settings.Fresh()) with { Wanted = [] };
        ForecastFile[] files = [.. paths.Select(path => new ForecastFile(path, options))];
        var calendar = new ForecastCalendar(files);
        var pool = new ForecastPool(files, calendar);
        (_paths, _timeline) = ([.. files.Select(file => file.Path)], calendar.Timeline);

        SettingTable table = settings.Fresh();
        _targets = Chosen(table, "target", [.. pool.ForecastSets.Keys.Select(key => key.Target).Distinct()]);
        _methods = Chosen(table, "methods", [.. pool.Methods]);
        _benchmark = table.Text("benchmark") is { } typed
            ? Named(table, "benchmark", typed, _methods)
            : _methods.FirstOrDefault(
                name => name.Equals(Method.Benchmark, StringComparison.OrdinalIgnoreCase),
                _methods[0]
            );
        table.Record("benchmark", _benchmark);
        ILookup<string, int> horizons = pool.ForecastSets.Keys.ToLookup(key => key.Target, key => key.Horizon);
        foreach (string target in _targets)
        {
            foreach (int horizon in horizons[target].Order())
            {
                Enter(
                    target,
                    horizon,
                    [.. pool.ForecastSets[(target, horizon)].Values.OrderBy(occasion => occasion.Date)]
                );
            }
        }

        if (!_forecastSets.Any(forecastSet => forecastSet.Methods.Length > 1))
            throw new InputException($"There is nothing to compare: {Obstacle(pool)}");
        (int, int) rows = (
            _forecastSets.Min(forecastSet => forecastSet.Dates[0]),
            _forecastSets.Max(forecastSet => forecastSet.Dates[^1])
        );
        _rules = new EvaluationRules(
            table,
            _timeline,
            rows,
            [.. _forecastSets.Select(forecastSet => forecastSet.Target).Distinct()],
            [.. _forecastSets.Select(forecastSet => forecastSet.Horizon).Distinct().Order()]
        );
        Definition = new StudyDefinition(Kind, table.Resolved, Digest(), Keys)
        {
            Notes = [.. files.SelectMany(file => file.Notes), .. pool.Notes],
        };
    }

    public static IReadOnlyList<SettingKey> Keys { get; } =
    [
        new("benchmark", "METHOD", "The method that the others are held against (ar, or else the first).")
        {
            ChangesUnits = false,
        },
        new("methods", "A,B", "The methods to compare (all).", KeyShape.List),
        new("target", "A,B", "The series to compare them on (all).", KeyShape.List),
        .. EvaluationKeys.All,
        .. DataKeys.All.Where(key =>
            key.Name
                is "sheet"
                    or "skip-columns"
                    or "missing-markers"
                    or "dash"
                    or "date-order"
                    or "decimal-mark"
                    or "encoding"
        ),
    ];

    public string Title => $"Comparison of forecasts of {Figures.Some(_targets, 3)}";

    public StudyDefinition Definition { get; }

    public IEnumerable<(string Label, string Value)> Description =>
        [
            ("files", string.Join(", ", _paths)),
            ("methods", string.Join(", ", _methods)),
            ("benchmark", _benchmark),
            (
                "dates",
                $"{SettingTable.Spell(_timeline.Frequency)}, {_timeline.Label(_forecastSets.Min(forecastSet => forecastSet.Dates[0]))} to {_timeline.Label(_forecastSets.Max(forecastSet => forecastSet.Dates[^1]))}"
            ),
            .. _rules.Description,
        ];

    public IEnumerable<string> Files => [.. EvaluationResults.Files, DroppedFile];

    public RunOutcome Evaluate()
    {
        var results = new EvaluationResults(_forecastSets, _rules);
        var dropped = new CsvTable(
            DroppedFile,
            "target,horizon,date,reason",
            _dropped.Select(Cell[] (one) => [one.Target, one.Horizon, _timeline.Label(one.Date), one.Reason])
        );
        var output = new StudyOutput(
            [.. results.Tables(), dropped],
            [.. EvaluationExhibits.For(results, _ => [])],
            [("forecasts", results.Accuracy.Sum(row => (long)row.Forecasts)), ("dates_dropped", _dropped.Count)],
            [.. Warnings(), .. results.Warnings()],
            null
        )
        {
            Page = EvaluationPage.Of(results, _ => []) with { Command = "armar compare FILE... study.toml" },
        };
        return new RunOutcome(this, output, 0, 0, []);
    }

    private static string Named(SettingTable table, string key, string typed, string[] names) =>
        names.Contains(typed) ? typed : names[table.Match(key, typed, names)];

    private static string[] Chosen(SettingTable table, string key, string[] names) =>
        table.List(key) is { } typed and not ["all"]
            ? table.Record(key, [.. names.Intersect(typed.Select(name => Named(table, key, name, names)))])
            : names;

    /// <summary>The most forecasts that were outstanding at once.</summary>
    private static int Overlap(Occasion[] occasions)
    {
        int most = 1;
        for (int first = 0, last = 0; first < occasions.Length; first++)
        {
            while (last < occasions.Length && occasions[last].Origin < occasions[first].Date)
                last++;
            most = Math.Max(most, last - first);
        }

        return most;
    }

    private void Enter(string target, int horizon, Occasion[] occasions)
    {
        string[] methods = Array.FindAll(_methods, method =>
            Array.Exists(occasions, occasion => occasion.Forecasts.ContainsKey(method))
        );
        List<Occasion> kept = [];
        foreach (Occasion occasion in occasions)
        {
            string[] lacking = Array.FindAll(methods, method => !occasion.Forecasts.ContainsKey(method));
            if (lacking.Length == 0 && occasion.Outcomes.Count > 0 && methods.Length > 0)
            {
                kept.Add(occasion);
            }
            else if (lacking.Length < methods.Length)
            {
                _dropped.Add(
                    new Dropped(
                        target,
                        horizon,
                        occasion.Date,
                        lacking.Length > 0 ? $"no forecast by {string.Join(", ", lacking)}" : NoOutcome
                    )
                );
            }
        }

        if (kept.Count == 0)
            return;
        var forecastSet = new ForecastSet(
            target,
            horizon,
            methods,
            [.. kept.Select(occasion => occasion.Outcomes[0].Value)]
        )
        {
            Dates = [.. kept.Select(occasion => occasion.Date)],
            Overlap = Overlap([.. kept]),
            BenchmarkName = _benchmark,
        };
        for (int method = 0; method < methods.Length; method++)
        {
            for (int t = 0; t < kept.Count; t++)
            {
                (forecastSet.Forecasts[method][t], forecastSet.Selected[method][t], _, _) = kept[t].Forecasts[
                    methods[method]
                ];
            }
        }

        _forecastSets.Add(forecastSet);
    }

    private string Obstacle(ForecastPool pool)
    {
        if (_methods.Length == 1)
            return $"there is only one method, {_methods[0]}. Give another, in the same file or a second one.";
        if (_dropped.Count == 0)
            return $"no two methods forecast the same target at the same horizon. The targets are {Figures.Some(_targets)}: name them alike in every file.";
        if (_dropped.TrueForAll(one => one.Reason == NoOutcome))
            return "the forecasts have no outcomes. Give them in a column 'actual', or add a file that has them.";
        IEnumerable<string> spans = _methods
            .Select(method =>
                (
                    Method: method,
                    Dates: pool.ForecastSets.Values.SelectMany(dates => dates.Values)
                        .Where(one => one.Forecasts.ContainsKey(method))
                        .Select(one => one.Date)
                        .ToArray()
                )
            )
            .OrderBy(one => one.Dates.Length)
            .Take(3)
            .Select(one =>
                $"'{one.Method}' has {one.Dates.Length}, for {_timeline.Label(one.Dates.Min())} to {_timeline.Label(one.Dates.Max())}"
            );
        return $"no date has an outcome and a forecast by every method ({string.Join("; ", spans)}). Check the dates and the names, or leave a method out with --methods.";
    }

    private IEnumerable<string> Warnings()
    {
        if (_dropped.Count > 0)
        {
            string[] runs =
            [
                .. _dropped
                    .GroupBy(one => (one.Target, one.Horizon, one.Reason))
                    .Select(alike =>
                        $"{alike.Key.Target} at h = {alike.Key.Horizon}, "
                        + (alike.Count() == 1 ? "" : $"{alike.Count()} from {_timeline.Label(alike.First().Date)} to ")
                        + $"{_timeline.Label(alike.Last().Date)} ({alike.Key.Reason})"
                    ),
            ];
            yield return $"Dropped {Figures.Count(_dropped.Count, "date")}, so that all methods are compared on the same ones: {string.Join("; ", runs.Take(3))}"
                + $"{(runs.Length > 3 ? "; and more" : "")}. See {DroppedFile}.";
        }

        string[] partial =
        [
            .. _forecastSets
                .Where(forecastSet => forecastSet.Methods.Length < _methods.Length)
                .Select(forecastSet =>
                    $"{forecastSet.Target} at h = {forecastSet.Horizon} ({Figures.Some([.. _methods.Except(forecastSet.Methods)], 3)})"
                ),
        ];
        if (partial.Length > 0)
            yield return $"Some methods have no forecasts at all of {Figures.Some(partial, 3)}, so the others are compared without them.";
    }

    /// <summary>Stands for the forecasts as they were read, however their files were saved.</summary>
    private ByteString Digest()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (ForecastSet forecastSet in _forecastSets)
        {
            hash.AppendData(
                Encoding.UTF8.GetBytes(
                    $"{forecastSet.Target}\n{forecastSet.Horizon}\n{string.Join('\t', forecastSet.Methods)}\n{string.Join(' ', forecastSet.Dates.Select(_timeline.Label))}\n"
                )
            );
            foreach (double[] values in forecastSet.Forecasts.Append(forecastSet.Actuals))
                hash.AppendData(System.Runtime.InteropServices.MemoryMarshal.AsBytes(values.AsSpan()));
        }

        return ByteString.CopyFrom(hash.GetHashAndReset());
    }

    private sealed record Dropped(string Target, int Horizon, int Date, string Reason);
}
