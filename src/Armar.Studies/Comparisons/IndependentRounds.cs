using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation;
using Armar.Studies.Evaluation.Across;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Keyed;
using Armar.Studies.Panels.Reading;

namespace Armar.Studies.Comparisons;

/// <summary>Runs of independent series, with their outcomes from --actuals and a naive benchmark.</summary>
internal sealed class IndependentRounds : ISeriesForecasts
{
    public const string Benchmark = "seasonal-naive";

    /// <summary>No method's first step is this many times the history's usual change.</summary>
    private const double Implausible = 20;

    private readonly ComparisonInput _input;
    private readonly IndependentRound[] _rounds;
    private readonly SeriesHistories _histories;
    private readonly bool _addsBenchmark;
    private readonly RoundDates _dates;

    /// <exception cref="InputException">Some path is not the folder of such a run.</exception>
    public IndependentRounds(ComparisonInput input)
    {
        if (Array.FindIndex(input.Runs, run => run is not { IsIndependent: true }) is >= 0 and int other)
        {
            throw new InputException(
                $"{input.Paths[other]} is not a run of independent series, as the others are. Score it apart."
            );
        }
        _input = input;
        _dates = new RoundDates(input);
        _rounds = Array.ConvertAll(input.Runs, run => new IndependentRound(run!));
        _histories = new SeriesHistories(input);
        IntervalLevels = [.. _rounds.SelectMany(round => round.Levels).Distinct()];
        Counts = new RoundCounts(input.Actuals!);
        string[] methods =
        [
            .. _rounds
                .SelectMany(round => round.Keys().Take(1))
                .SelectMany(key => key.Rows, (_, row) => row.Method)
                .Distinct(),
        ];
        _addsBenchmark = !methods.Contains(Benchmark);
        Models = [.. methods.Union([Benchmark]).Select(Model)];
    }

    public string Source => string.Join(", ", _input.Paths);

    public int Actual => 0;

    public ModelColumns[] Models { get; }

    public int[] IntervalLevels { get; }

    /// <summary>From the latest time that the series were gone through.</summary>
    public RoundCounts Counts { get; private set; }

    public IEnumerable<string> Notes =>
        [.. _histories.Notes, .. Counts.Replaced.Select(pair => LiveRounds.OnReplaced(pair.Earlier, pair.Later))];

    private int ColumnsForModel => 1 + (2 * IntervalLevels.Length);

    public IEnumerable<SeriesForecasts> Series()
    {
        var counts = new RoundCounts(_input.Actuals!);
        foreach ((RoundForecast[] rows, KeyPanel history) in Targets(counts))
        {
            RoundForecast[] closed = Array.FindAll(rows, row => !IsOpen(row, history));
            counts.Open += rows.Length - closed.Length;
            yield return WithOutcomes(rows[0], closed, history, counts);
        }

        Counts =
            counts.Scored + counts.Open > 0
                ? counts
                : throw _input.Settings.Error(
                    ComparisonKeys.Actuals,
                    counts.Absent.Count > 0
                        ? $"{_input.Actuals} lacks {counts.Absent.Words}. Name the data that was forecast."
                        : $"{_input.Actuals} has no outcome for any date forecast."
                );
    }

    public Table OpenTable() =>
        new Columns<(RoundForecast Row, KeyPanel History)>()
            .Text("target", one => one.Row.Target)
            .Whole("horizon", one => one.Row.Horizon)
            .Date("origin", one => _dates.Label(one.Row.Origin, one.History))
            .Date("date", one => _dates.Label(one.Row.Date, one.History))
            .Text("method", one => one.Row.Method)
            .Number("forecast", one => one.Row.Numbers[0])
            .Number("actual", _ => null)
            .Number("lower", one => one.Row.Numbers[1])
            .Number("upper", one => one.Row.Numbers[2])
            .Number("interval_level", one => one.Row.Round.Levels[0])
            .Text("source", one => Path.GetFileName(Path.TrimEndingDirectorySeparator(one.Row.Round.Run.Folder)))
            .ToTable(
                RecordTables.OpenFile,
                from target in Targets(new RoundCounts(""))
                from row in target.Rows
                where IsOpen(row, target.History)
                select (row, target.History)
            );

    public void Dispose() { }

    private ModelColumns Model(string name, int place)
    {
        var model = new ModelColumns(name, 1 + (place * ColumnsForModel), []);
        foreach ((int k, int level) in IntervalLevels.Index())
            model.AddInterval(level, model.Point + 1 + (2 * k), model.Point + 2 + (2 * k));
        return model;
    }

    /// <summary>Each target's forecasts from all rounds. Of two from one origin, the later round's counts.</summary>
    private IEnumerable<(RoundForecast[] Rows, KeyPanel History)> Targets(RoundCounts counts)
    {
        foreach (
            ((string key, List<RoundForecast> rows), KeyPanel? history) in _histories.Beside(Merged(), one => one.Key)
        )
        {
            if (history is null)
            {
                counts.Absent.Add(key);
                continue;
            }

            foreach (IEnumerable<RoundForecast> target in rows.GroupBy(row => row.Target))
            {
                yield return (
                    [
                        .. target
                            .GroupBy(row => (_dates.Row(row.Origin, history), row.Horizon, row.Method))
                            .Select(Latest),
                    ],
                    history
                );
            }
        }

        RoundForecast Latest(IEnumerable<RoundForecast> alike)
        {
            RoundForecast last = alike.Last();
            counts.Replaced.UnionWith(alike.SkipLast(1).Select(row => (row.Round.Run.Folder, last.Round.Run.Folder)));
            return last;
        }
    }

    private IEnumerable<(string Key, List<RoundForecast> Rows)> Merged()
    {
        IEnumerator<(string Key, List<RoundForecast> Rows)>[] all = Array.ConvertAll(_rounds, round =>
            round.Keys().GetEnumerator()
        );
        try
        {
            List<IEnumerator<(string Key, List<RoundForecast> Rows)>> unfinished =
            [
                .. all.Where(round => round.MoveNext()),
            ];
            while (unfinished.Count > 0)
            {
                string key = unfinished.Select(round => round.Current.Key).Min(NaturalOrder.Comparer)!;
                yield return (
                    key,
                    [.. unfinished.Where(round => round.Current.Key == key).SelectMany(round => round.Current.Rows)]
                );
                unfinished = [.. unfinished.Where(round => round.Current.Key != key || round.MoveNext())];
            }
        }
        finally
        {
            Array.ForEach(all, round => round.Dispose());
        }
    }

    private double[] Levels(RoundForecast row, KeyPanel history) =>
        history.Columns[_histories.Column(row.Round.Column(row.Target), row.Round.HasOneColumn)];

    private bool IsOpen(RoundForecast row, KeyPanel history) =>
        _dates.RowForecast(row, history) > Levels(row, history).AsSpan().LastIndexOfAnyExcept(double.NaN);

    private SeriesForecasts WithOutcomes(
        RoundForecast any,
        RoundForecast[] closed,
        KeyPanel history,
        RoundCounts counts
    )
    {
        double[] values = Transformed(any, closed, history);
        int season = _histories.Season(history);
        RoundForecast[][] occasions =
        [
            .. closed.GroupBy(row => (_dates.Row(row.Origin, history), row.Horizon), (_, alike) => alike.ToArray()),
        ];
        double[][] columns =
        [
            .. Enumerable
                .Range(0, 1 + (Models.Length * ColumnsForModel))
                .Select(_ => ForecastSet.Blank(occasions.Length)),
        ];
        var scales = new ErrorScale[occasions.Length];
        Dictionary<int, ErrorScale> scaleAt = [];
        bool isDistant = false;
        foreach ((int place, RoundForecast[] alike) in occasions.Index())
        {
            (int origin, int horizon) = (_dates.Row(alike[0].Origin, history), alike[0].Horizon);
            ErrorScale scale = scales[place] = scaleAt.GetOrAdd(origin, _ =>
                ErrorScale.Of(values.AsSpan(0, Math.Clamp(origin + 1, 0, values.Length)), season)
            );
            columns[Actual][place] = At(_dates.Row(alike[0].Date, history));
            counts.Scored += double.IsNaN(columns[Actual][place]) ? 0 : alike.Length;
            Array.ForEach(alike, row => Put(row, columns, place));
            if (_addsBenchmark)
                columns[Models[^1].Point][place] = SeasonalNaive(origin, horizon);
            isDistant |=
                horizon == 1
                && alike.All(row =>
                    Math.Abs(row.Numbers[0] - At(origin))
                    > Implausible * Math.Max(scale.Absolute, ErrorScale.Of(values, 1).Absolute)
                );
        }

        if (isDistant)
            counts.Distant.Add(any.Target);
        return new SeriesForecasts(any.Target, columns, Array.ConvertAll(occasions, alike => alike[0].Horizon), scales);

        double At(int row) => row >= 0 && row < values.Length ? values[row] : double.NaN;

        // A history that lacks the value of a season earlier repeats its latest.
        double SeasonalNaive(int origin, int horizon) =>
            At(origin - season + 1 + ((horizon - 1) % season)) is var value and not double.NaN
                ? value
                : values.Take(origin + 1).LastOrDefault(double.IsFinite, double.NaN);
    }

    private void Put(RoundForecast row, double[][] columns, int place)
    {
        if (Array.Find(Models, one => one.Name == row.Method) is not { } model)
            return;
        columns[model.Point][place] = row.Numbers[0];
        foreach ((int k, int level) in row.Round.Levels.Index())
        {
            (int lower, int upper) = model.Intervals[level];
            (columns[lower][place], columns[upper][place]) = (row.Numbers[1 + (2 * k)], row.Numbers[2 + (2 * k)]);
        }
    }

    /// <summary>A target's history under its rounds' code, or else the one that --actuals gives it.</summary>
    private double[] Transformed(RoundForecast any, RoundForecast[] rows, KeyPanel history)
    {
        int[] codes =
        [
            .. rows.Append(any)
                .DistinctBy(row => row.Round)
                .Select(row => row.Round.Code(row.Round.Column(row.Target)) ?? history.Code ?? 1)
                .Distinct(),
        ];
        if (codes is not [int code])
        {
            throw new InputException(
                $"The rounds forecast {any.Target} under different transform codes. Score them apart."
            );
        }
        double[] levels = Levels(any, history);
        if (code == 1)
            return levels;
        var definition = new TargetDefinition(new Transform(code), TargetForm.Point, history.Dates.RowsPerYear);
        var known = Observations.Of(levels);
        return [.. levels.Select((_, row) => ActualSeries.Outcome(known, definition, row, 1))];
    }
}
