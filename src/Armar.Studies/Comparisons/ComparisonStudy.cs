using System.Runtime.InteropServices;
using System.Text;
using Armar.Numerics.Evaluation;
using Armar.Numerics.Processes;
using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Evaluation.Pages;
using Armar.Studies.Panels;
using Armar.Studies.Runs;
using Google.Protobuf;

namespace Armar.Studies.Comparisons;

/// <summary>Evaluates forecasts that were made anywhere, on the dates that their methods share.</summary>
internal sealed class ComparisonStudy : IDescribedStudy
{
    public const string Kind = "comparison";

    private readonly IReadOnlyList<ForecastFile> _files;
    private readonly string[] _targets;
    private readonly Timeline _timeline;
    private readonly ComparedMethods _methods;
    private readonly ComparedSets _sets;
    private readonly TrackRecord? _record;
    private readonly RecordTables? _listed;
    private readonly ScoredQuantity _quantity;
    private readonly (int First, int Last) _rows;
    private readonly EvaluationRules _rules;

    /// <exception cref="InputException">A file or a setting cannot be used, or nothing can be compared.</exception>
    public ComparisonStudy(ComparisonInput input)
    {
        SettingTable table = input.Settings;
        _files = input.Files;
        TargetSpellings.Unify(_files);
        var calendar = new ForecastCalendar(_files);
        _timeline = calendar.Timeline;
        bool fromLevels = table.Read(ComparisonKeys.FromLevels);
        List<string> conversions = fromLevels ? [.. new LevelConversion(_files, calendar, table).ConvertAll()] : [];
        conversions.AddRange(new RateConversion(_files, calendar, table).ConvertAll());
        if (input.Actuals is not null)
            conversions.AddRange(LiveRounds.Prepare(_files, calendar));
        var pool = new ForecastPool(_files, calendar, table.Read(ComparisonKeys.Outcomes));
        string[] found = [.. pool.Occasions.Keys.Select(key => key.Target).Distinct()];
        string[]? chosen = ChosenTargets(table, found);
        _targets = chosen ?? found;
        _methods = new ComparedMethods(table, pool, _timeline.Frequency);
        _record = input.Actuals is null ? null : new TrackRecord(input, pool, _targets, _timeline);
        string[] doubts = [.. new UnitsCheck(pool, _methods.Singles, input.Actuals).Run(_targets)];
        _sets = new ComparedSets(_files, pool, _targets, _methods, _timeline, _record);
        _quantity = new ScoredQuantity(Sets, pool, _timeline, _record);
        bool hasFewNowcasts = Sets.Exists(set => set.Label is not null && set.Dates.Length < RecordPage.FewestRanked);
        _listed =
            _record is null && !hasFewNowcasts ? null : new RecordTables(pool, _sets, _methods.Singles, _timeline);

        int[] dates =
            Sets.Count > 0 ? [.. Sets.SelectMany(set => set.Dates)] : [.. _sets.Open.Select(one => one.Occasion.Date)];
        _rows = (dates.Min(), dates.Max());
        string[] targets = [.. Sets.Select(set => set.Target).Distinct()];
        int[] horizons = [.. Sets.Select(set => set.Horizon).Distinct().Order()];
        _rules = new EvaluationRules(table, _timeline, _rows, targets, horizons, _methods.All);
        if (_rules.Loss == Loss.Pinball && !Sets.Exists(set => set.Under(Loss.Pinball).HasScores))
        {
            throw table.Error(
                EvaluationKeys.Loss,
                "no forecast has quantiles from 0.1 to 0.9. Give them in columns such as ETS-q-10 or 0.1, or write a "
                    + "backtest's with 'armar report DIR --quantiles 0.1,0.2,0.3,0.4,0.5,0.6,0.7,0.8,0.9'."
            );
        }

        SettingTable resolved = table.Resolve(
            ComparisonKeys.OfStudy,
            [ComparisonKeys.Target.Is(chosen), .. _methods.Settled, .. _rules.Settled, .. IfGiven(table)]
        );
        Definition = new StudyDefinition(Kind, resolved, Digest(), ComparisonKeys.All)
        {
            Notes =
            [
                .. doubts,
                .. ForecastFile.NotesOn(_files),
                .. conversions,
                .. pool.Notes,
                .. _record?.Notes ?? [],
                .. _methods.Notes,
            ],
        };
    }

    public string Title =>
        $"{(_record is null ? "Comparison" : "Track record")} of forecasts of {Figures.Some(_targets, 3)}";

    public StudyDefinition Definition { get; }

    public IEnumerable<(string Label, string Value)> Description =>
        [
            ("files", string.Join(", ", _files.Select(file => file.Path))),
            .. _record is null ? [] : new[] { ("actuals", _record.Source) },
            ("quantity", _quantity.Words),
            ("methods", Figures.Some(_methods.All, 40)),
            ("benchmark", _methods.Benchmark),
            ("dates", $"{_timeline.Cadence}, {Span}"),
            ("intervals", HasIntervals ? "as the files give them" : "none in the files"),
            .. _rules.Description,
        ];

    public bool IsDated => _timeline.Frequency != Frequency.Undated;

    public IEnumerable<string> Files =>
        [.. EvaluationTables.Files, ComparedSets.DroppedFile, .. _listed is null ? [] : RecordTables.Files];

    private List<ForecastSet> Sets => _sets.Sets;

    private string Span => $"{_timeline.Label(_rows.First)} to {_timeline.Label(_rows.Last)}";

    private bool HasIntervals => Sets.SelectMany(set => set.Intervals).Any(levels => levels.Count > 0);

    /// <summary>Evaluates the forecasts, and writes the files into a folder if one is named.</summary>
    /// <exception cref="InputException">The folder is in use, or holds something else.</exception>
    public (EvaluationResults Results, RunOutcome Outcome) Run(string? folder = null)
    {
        if (folder is null)
            return Evaluate();
        using IDisposable held = ComparisonFolder.Claim(folder, this);
        (EvaluationResults results, RunOutcome outcome) = Evaluate();
        outcome.Save(folder);
        return (results, outcome);
    }

    /// <summary>Left out, these keys are settled for each file, which no stored default could say.</summary>
    private static IEnumerable<Setting> IfGiven(SettingTable table) =>
        new SettingKey[] { ComparisonKeys.Compounded, ComparisonKeys.Outcomes }
            .Where(key => !table.Has(key.Name))
            .Select(key => new Setting(key.Name, null));

    /// <summary>Null if every target is wanted.</summary>
    private static string[]? ChosenTargets(SettingTable table, string[] names)
    {
        string key = ComparisonKeys.Target;
        if (table.List(key) is not { } typed || typed is ["all"])
            return null;
        IEnumerable<string> chosen = typed.Select(name => names[table.Match(key, name, names)]);
        return [.. names.Intersect(chosen)];
    }

    private (EvaluationResults, RunOutcome) Evaluate()
    {
        var results = new EvaluationResults(Sets, _rules);
        RecordPage? record = _listed is null ? null : new RecordPage(_listed, results, hasActuals: _record is not null);
        EvaluationResults ranked = record?.Ranked ?? results;
        var output = new StudyOutput(
            [.. record?.Tables() ?? results.Tables(), _sets.DroppedTable()],
            [.. record?.Exhibits() ?? EvaluationExhibits.For(results)],
            [
                ("forecasts", results.Accuracy.Sum(row => (long)row.Forecasts)),
                ("dates_dropped", _sets.DroppedCount),
                .. _listed is null ? [] : new[] { ("open", (long)_listed.Open.Length) },
            ],
            [.. _record?.Warnings() ?? [], .. _quantity.Warnings(), .. _sets.Warnings(), .. ranked.Warnings()],
            null
        )
        {
            Page = (record?.Page() ?? EvaluationPage.Of(results)) with
            {
                Command = $"armar compare FILE... study.toml{(_record is null ? "" : " --actuals DATA")}",
            },
        };
        output =
            Sets.Count == 0
                ? output.Scoped(record!.Counts)
                : output.Covering(
                    _sets.Tally(_targets, results),
                    record?.Counts ?? Conclusion.Unevenness(results),
                    _quantity.Sentence,
                    _record?.Sentence ?? ""
                );
        return (results, new RunOutcome(this, output, 0, 0, []));
    }

    /// <summary>Stands for the forecasts as they were read, however their files were saved.</summary>
    private ByteString Digest()
    {
        var hash = new Sha256();
        foreach (ForecastSet set in Sets)
        {
            string methods = string.Join('\t', set.Methods);
            string dates = string.Join(' ', set.Dates.Select(_timeline.Label));
            hash.Add(Encoding.UTF8.GetBytes($"{set.Target}\n{set.Horizon}\n{methods}\n{dates}\n"));
            foreach (double[] values in set.Forecasts.Append(set.Actuals))
                hash.Add(MemoryMarshal.AsBytes(values.AsSpan()));
        }

        foreach (ListedForecast open in _listed?.Open ?? [])
        {
            hash.Add(
                Encoding.UTF8.GetBytes(FormattableString.Invariant($"{open.Case} {open.Method} {open.Given.Value}\n"))
            );
        }
        return ByteString.CopyFrom(hash.Finish());
    }
}
