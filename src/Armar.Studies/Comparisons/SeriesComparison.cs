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

/// <summary>Scores a table of cross-validation across its series, as a backtest of independent series is scored.</summary>
internal sealed class SeriesComparison : IDescribedStudy, IDisposable
{
    /// <summary>A table with more series than this is scored so unless the user says otherwise.</summary>
    private const int MostTestedSingly = 1000;

    private const int SeriesInBlock = 256;

    private static readonly SettingKey[] Keys =
    [
        ComparisonKeys.Benchmark,
        ComparisonKeys.Methods,
        .. ComparisonKeys.OfIndependent,
    ];

    private readonly CrossValidation _table;
    private readonly SettingTable _settings;
    private readonly ModelColumns[] _models;
    private readonly ScoreLayout _layout;
    private readonly SeriesTally _withoutHistory = new();
    private readonly SeriesTally _incomplete = new();

    private SeriesComparison(CrossValidation table, SettingTable settings)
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
                $"choose at most {ScoreLayout.MostMethods} of the table's models."
            );
        }
        names = Array.ConvertAll(_models, model => model.Name);
        int benchmark = settings.Read(ComparisonKeys.Benchmark) is { } typed
            ? settings.Match(ComparisonKeys.Benchmark, typed, names)
            : Math.Max(0, Array.IndexOf(names, "SeasonalNaive"));

        (ByteString digest, int longest) = Survey();
        int[] levels = [.. _models.SelectMany(model => model.Intervals.Keys).Distinct().OrderDescending()];
        _layout = new ScoreLayout(names, benchmark, [.. Enumerable.Range(1, longest)], levels);
        Setting[] settled =
        [
            IndependentKeys.Independent.Is(true),
            ComparisonKeys.Actuals.Omitted,
            ComparisonKeys.Benchmark.Is(names[benchmark]),
        ];
        Definition = new StudyDefinition(ComparisonStudy.Kind, settings.Resolve(Keys, settled), digest, Keys)
        {
            Notes = [.. table.Notes],
        };
    }

    public string Title => $"Comparison of forecasts of {_table.Keys:N0} independent series";

    public StudyDefinition Definition { get; }

    public IEnumerable<(string Label, string Value)> Description =>
        [
            ("files", _table.Source),
            ("methods", Figures.Some(_layout.Methods, 40)),
            ("benchmark", _layout.Methods[_layout.Benchmark]),
        ];

    public IEnumerable<string> Files => StandingsTables.Files;

    /// <summary>Null if the forecasts are to be tested series by series.</summary>
    /// <exception cref="InputException">A file or a setting cannot be used.</exception>
    public static SeriesComparison? Of(IReadOnlyList<string> paths, SettingTable settings)
    {
        string? other = ComparisonKeys.OfStudy.Except(Keys).Select(key => key.Name).FirstOrDefault(settings.Has);
        bool isAsked = settings.Has(IndependentKeys.Independent)
            ? settings.Read(IndependentKeys.Independent)
            : ComparisonKeys.OfIndependent.Any(key => settings.Has(key));
        if (isAsked && other is not null)
            throw settings.Error(other, "this has no effect on independent series. Leave it out.");
        CrossValidation? table =
            isAsked ? new CrossValidation(paths, settings)
            : other is null && !settings.Has(IndependentKeys.Independent) ? IfLarge(paths, settings)
            : null;
        try
        {
            return table is null ? null : new SeriesComparison(table, settings);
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
        foreach (ValidatedSeries[] block in _table.Series().Chunk(SeriesInBlock))
        {
            Cancellation.Check();
            var scorer = new BlockScorer(_layout);
            Array.ForEach(block, series => Score(series, scorer));
            standings.Add(scorer.Finish());
        }

        var tables = new StandingsTables(standings);
        var page = new StandingsPage(standings);
        Table[] bySeries =
        [
            tables.BySeries(),
            SeriesErrors.Columns.ToTable(SeriesErrors.File, _table.Series().SelectMany(Errors)),
        ];
        Table[] summaries = [.. tables.Short()];
        var output = new StudyOutput(
            [.. summaries, .. bySeries.Select(table => table.As(_settings.Read(IndependentKeys.Format)))],
            [.. page.Exhibits()],
            [("series", _table.Keys)],
            [.. Warnings(), .. page.Warnings()],
            null
        )
        {
            Page = page.Page() with { Command = "armar compare FILE study.toml" },
            MainTable = summaries[0],
        };
        string scope = _settings.Has(IndependentKeys.Independent)
            ? ""
            : "The series are scored together. --independent false tests each one.";
        return new RunOutcome(this, output.Scoped(scope), 0, 0, []);
    }

    public void Dispose() => _table.Dispose();

    private static CrossValidation? IfLarge(IReadOnlyList<string> paths, SettingTable settings)
    {
        // Even compressed, a series takes a few bytes.
        if (paths is not [var path] || !File.Exists(path) || new FileInfo(path).Length < 16 * MostTestedSingly)
            return null;
        try
        {
            var table = new CrossValidation(paths, settings);
            if (table.Keys > MostTestedSingly)
                return table;
            table.Dispose();
            return null;
        }
        catch (InputException)
        {
            // It has another layout, or a fault that the other reader reports.
            return null;
        }
    }

    /// <summary>A hash that stands for the forecasts and their scales, and the longest horizon.</summary>
    private (ByteString Digest, int Longest) Survey()
    {
        var hash = new Sha256();
        int longest = 1;
        foreach (ValidatedSeries series in _table.Series())
        {
            hash.Add(Encoding.UTF8.GetBytes(series.Rows.Key));
            foreach (double[] values in series.Rows.Values)
                hash.Add(MemoryMarshal.AsBytes(values.AsSpan()));
            hash.Add(MemoryMarshal.AsBytes(series.Scales.AsSpan()));
            longest = Math.Max(longest, series.Horizons.Max());
            if (!series.HasHistory)
                _withoutHistory.Add(series.Rows.Key);
            if (Enumerable.Range(0, series.Horizons.Length).Any(row => !IsComplete(series, row)))
                _incomplete.Add(series.Rows.Key);
        }

        return (ByteString.CopyFrom(hash.Finish()), longest);
    }

    /// <summary>The models are compared only where all have a forecast.</summary>
    private bool IsComplete(ValidatedSeries series, int row)
    {
        double sum = series.Rows.Values[_table.Actual][row];
        foreach (ModelColumns model in _models)
            sum += series.Rows.Values[model.Point][row];
        return !double.IsNaN(sum);
    }

    private void Score(ValidatedSeries series, BlockScorer scorer)
    {
        double[][] values = series.Rows.Values;
        Span<double> bounds = stackalloc double[2 * _layout.Levels.Length];
        Span<double> deciles = stackalloc double[PinballLoss.Deciles.Length];
        for (int row = 0; row < series.Horizons.Length; row++)
        {
            double actual = values[_table.Actual][row];
            for (int method = 0; method < _models.Length && IsComplete(series, row); method++)
            {
                ModelColumns model = _models[method];
                for (int level = 0; level < _layout.Levels.Length; level++)
                {
                    (int lower, int upper) = model.Intervals.GetValueOrDefault(_layout.Levels[level], (-1, -1));
                    (bounds[2 * level], bounds[(2 * level) + 1]) = (At(lower, row), At(upper, row));
                }

                for (int k = 0; k < deciles.Length; k++)
                    deciles[k] = At(model.Deciles[k], row);
                var trial = new Trial(method, series.Horizons[row] - 1, actual, series.Scales[row]);
                scorer.Add(trial, values[model.Point][row], deciles, bounds);
            }
        }

        scorer.Close(series.Rows.Key);

        double At(int column, int row) => column < 0 ? double.NaN : values[column][row];
    }

    private IEnumerable<SeriesErrors> Errors(ValidatedSeries series)
    {
        var errors = new SeriesErrors[series.Horizons.Max() * _models.Length];
        for (int place = 0; place < errors.Length; place++)
        {
            errors[place] = new SeriesErrors(
                series.Rows.Key,
                1 + (place / _models.Length),
                _models[place % _models.Length].Name
            );
        }
        double[][] values = series.Rows.Values;
        for (int row = 0; row < series.Horizons.Length; row++)
        {
            for (int method = 0; method < _models.Length && IsComplete(series, row); method++)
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
                $"In {series}, rows that lack the outcome or some model's forecast are left out for every model."
            ),
        ];
}
