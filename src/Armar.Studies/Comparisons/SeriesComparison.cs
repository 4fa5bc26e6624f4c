using System.Runtime.InteropServices;
using System.Text;
using Armar.Numerics.Algebra;
using Armar.Numerics.Processes;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation;
using Armar.Studies.Evaluation.Across;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Runs;
using Google.Protobuf;

namespace Armar.Studies.Comparisons;

/// <summary>Scores forecasts across their series, as a backtest of independent series is scored.</summary>
internal sealed class SeriesComparison : IDescribedStudy, IDisposable
{
    private const int SeriesInBlock = 256;

    private static readonly SettingKey[] Keys =
    [
        ComparisonKeys.Benchmark,
        ComparisonKeys.Methods,
        .. ComparisonKeys.OfIndependent,
    ];

    private readonly ISeriesForecasts _table;
    private readonly SettingTable _settings;
    private readonly ModelColumns[] _models;
    private readonly ScoreLayout _layout;
    private readonly SeriesTally _withoutHistory = new();
    private readonly SeriesTally _incomplete = new();
    private readonly Spool _blocks = new();
    private long _series;

    private SeriesComparison(ISeriesForecasts table, SettingTable settings)
    {
        (_table, _settings) = (table, settings);
        string[] names = Array.ConvertAll(table.Models, model => model.Name);
        int[]? chosen = settings
            .Read(ComparisonKeys.Methods)
            ?.Select(name => settings.Match(ComparisonKeys.Methods, name, names))
            .ToArray();
        _models = [.. table.Models.Where((_, place) => chosen?.Contains(place) != false)];
        if (_models.Length > ScoreLayout.MostMethods)
        {
            throw settings.Error(
                ComparisonKeys.Methods,
                $"choose at most {ScoreLayout.MostMethods} of the table's methods."
            );
        }
        names = Array.ConvertAll(_models, model => model.Name);
        int benchmark = settings.Read(ComparisonKeys.Benchmark) is { } typed
            ? settings.Match(ComparisonKeys.Benchmark, typed, names)
            : Math.Max(0, Array.FindIndex(names, name => name is "SeasonalNaive" or IndependentRounds.Benchmark));

        int[] levels = [.. table.IntervalLevels.Intersect(_models.SelectMany(model => model.Intervals.Keys))];
        _layout = new ScoreLayout(names, benchmark, [], levels);
        (ByteString digest, int longest) = ScoreAll();
        _layout = Through(longest);
        Setting[] settled = [IndependentKeys.Independent.Is(true), ComparisonKeys.Benchmark.Is(names[benchmark])];
        Definition = new StudyDefinition(ComparisonStudy.Kind, settings.Resolve(Keys, settled), digest, Keys)
        {
            Notes = [.. table.Notes],
        };
    }

    public string Title => $"Comparison of forecasts of {_series:N0} independent series";

    public StudyDefinition Definition { get; }

    public IEnumerable<(string Label, string Value)> Description =>
        [
            ("files", _table.Source),
            ("methods", Figures.Some(_layout.Methods, 40)),
            ("benchmark", _layout.Methods[_layout.Benchmark]),
        ];

    public IEnumerable<string> Files =>
        [
            .. StandingsTables.Files,
            .. Rounds is null ? [] : new[] { RecordTables.OpenFile, Table.AsParquet(RecordTables.OpenFile) },
        ];

    private IndependentRounds? Rounds => _table as IndependentRounds;

    /// <summary>Null if the forecasts are to be tested series by series.</summary>
    /// <exception cref="InputException">A file or a setting cannot be used.</exception>
    public static SeriesComparison? Of(ComparisonInput input)
    {
        ISeriesForecasts? table = SeriesSource.Open(input, Keys);
        try
        {
            return table is null ? null : new SeriesComparison(table, input.Settings);
        }
        catch
        {
            table!.Dispose();
            throw;
        }
    }

    public RunOutcome Evaluate()
    {
        var standings = new Standings(_layout);
        foreach (byte[] block in _blocks.All())
            standings.Add(StoredScores.Parser.ParseFrom(block));

        var tables = new StandingsTables(standings);
        var page = new StandingsPage(standings);
        Table[] bySeries =
        [
            tables.BySeries(),
            SeriesErrors.Columns.ToTable(SeriesErrors.File, _table.Series().SelectMany(Errors)),
            .. Rounds is null ? [] : new[] { Rounds.OpenTable() },
        ];
        Table[] summaries = [.. tables.Short()];
        var output = new StudyOutput(
            [.. summaries, .. bySeries.Select(table => table.As(_settings.Read(IndependentKeys.Format)))],
            [.. page.Exhibits()],
            [("series", _series), .. Rounds is null ? [] : new[] { ("open", Rounds.Counts.Open) }],
            [.. Rounds?.Counts.Warnings() ?? [], .. Warnings(), .. page.Warnings()],
            null
        )
        {
            Page = (Rounds is { Counts.Scored: 0 } ? new Page([], []) : page.Page()) with
            {
                Command =
                    $"armar compare FILE study.toml{(_settings.Has(ComparisonKeys.Actuals) ? " --actuals DATA" : "")}",
            },
            MainTable = summaries[0],
        };
        string scope =
            Rounds is not null ? RecordPage.CountSentence(Rounds.Counts.Scored, Rounds.Counts.Open)
            : _settings.Has(IndependentKeys.Independent) ? ""
            : "The series are scored together. --independent false tests each one.";
        return new RunOutcome(this, output.Scoped(scope), 0, 0, []);
    }

    public void Dispose()
    {
        _table.Dispose();
        _blocks.Delete();
    }

    private ScoreLayout Through(int horizon) => _layout with { Horizons = [.. Enumerable.Range(1, horizon)] };

    /// <returns>A hash that stands for the forecasts and their scales, and the longest horizon.</returns>
    private (ByteString Digest, int Longest) ScoreAll()
    {
        var hash = new Sha256();
        int longest = 1;
        foreach (SeriesForecasts[] block in _table.Series().Chunk(SeriesInBlock))
        {
            Cancellation.Check();

            // Scores lie by horizon first, so those of a block with fewer horizons add to the others' as they are.
            longest = Math.Max(longest, block.Max(series => series.Horizons.DefaultIfEmpty().Max()));
            var scorer = new BlockScorer(Through(longest));
            foreach (SeriesForecasts series in block)
            {
                _series++;
                hash.Add(Encoding.UTF8.GetBytes(series.Key));
                foreach (double[] values in series.Values)
                    hash.Add(MemoryMarshal.AsBytes(values.AsSpan()));
                hash.Add(MemoryMarshal.AsBytes(series.Scales.AsSpan()));
                if (series.Horizons.Length > 0)
                    Score(series, scorer);
            }

            _blocks.Add(scorer.Finish().ToByteArray());
        }

        return (ByteString.CopyFrom(hash.Finish()), longest);
    }

    /// <summary>The models are compared only where all have a forecast.</summary>
    private bool IsComplete(SeriesForecasts series, int row)
    {
        double sum = series.Values[_table.Actual][row];
        foreach (ModelColumns model in _models)
            sum += series.Values[model.Point][row];
        return !double.IsNaN(sum);
    }

    private void Score(SeriesForecasts series, BlockScorer scorer)
    {
        double[][] values = series.Values;
        Span<double> bounds = stackalloc double[2 * _layout.Levels.Length];
        Span<double> deciles = stackalloc double[PinballLoss.Deciles.Length];
        bool lacksSome = false;
        for (int row = 0; row < series.Horizons.Length; row++)
        {
            if (!IsComplete(series, row))
            {
                lacksSome = true;
                continue;
            }

            for (int method = 0; method < _models.Length; method++)
            {
                ModelColumns model = _models[method];
                for (int level = 0; level < _layout.Levels.Length; level++)
                {
                    (int lower, int upper) = model.Intervals.GetValueOrDefault(_layout.Levels[level], (-1, -1));
                    (bounds[2 * level], bounds[(2 * level) + 1]) = (At(lower, row), At(upper, row));
                }

                for (int k = 0; k < deciles.Length; k++)
                    deciles[k] = At(model.Deciles[k], row);
                var trial = new Trial(method, series.Horizons[row] - 1, values[_table.Actual][row], series.Scales[row]);
                scorer.Add(trial, values[model.Point][row], deciles, bounds);
            }
        }

        scorer.Close(series.Key);
        if (lacksSome)
            _incomplete.Add(series.Key);
        if (!series.HasHistory)
            _withoutHistory.Add(series.Key);

        double At(int column, int row) => column < 0 ? double.NaN : values[column][row];
    }

    private IEnumerable<SeriesErrors> Errors(SeriesForecasts series)
    {
        var errors = new SeriesErrors[series.Horizons.DefaultIfEmpty().Max() * _models.Length];
        for (int place = 0; place < errors.Length; place++)
        {
            errors[place] = new SeriesErrors(
                series.Key,
                1 + (place / _models.Length),
                _models[place % _models.Length].Name
            );
        }
        double[][] values = series.Values;
        for (int row = 0; row < series.Horizons.Length; row++)
        {
            if (!IsComplete(series, row))
                continue;
            for (int method = 0; method < _models.Length; method++)
            {
                double error = values[_models[method].Point][row] - values[_table.Actual][row];
                errors[((series.Horizons[row] - 1) * _models.Length) + method].Add(error, series.Scales[row].Absolute);
            }
        }

        return errors
            .Select(
                (one, place) =>
                    one with
                    {
                        BenchmarkRmsfe = errors[place - (place % _models.Length) + _layout.Benchmark].Rmsfe,
                    }
            )
            .Where(one => one.Count > 0);
    }

    private IEnumerable<Warning> Warnings() =>
        [
            .. _withoutHistory.Warnings(WarningCode.NoMase, series =>
                $"With no history for {series}, their errors are scaled by the changes in the table's own outcomes. "
                + "That is not the usual MASE: name the data that was forecast with --actuals."
            ),
            .. _incomplete.Warnings(WarningCode.DatesDropped, series =>
                $"In {series}, rows that lack the outcome or some method's forecast are left out for every method."
            ),
        ];
}
