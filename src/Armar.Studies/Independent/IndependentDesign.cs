using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation.Across;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Methods.Specs;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Keyed;
using Armar.Studies.Runs;

namespace Armar.Studies.Independent;

/// <summary>The checked settings of a study of independent series.</summary>
internal sealed class IndependentDesign
{
    /// <summary>A unit's result must fit in a journal's row, and in a worker's memory several times over.</summary>
    private const long MostNumbersInBlock = 32 << 20;

    private static readonly MethodKind[] Catalog =
    [
        .. MethodCatalog
            .All.Where(kind => kind != AutoOne.Kind)
            .Select(kind => SeriesMethods.WhenIndependent.FirstOrDefault(own => own.Name == kind.Name) ?? kind),
    ];

    private readonly SettingTable _table;
    private readonly MethodList _methodList;
    private readonly int[]? _seasons;

    /// <exception cref="InputException">A setting does not suit the data, or independent series.</exception>
    public IndependentDesign(SettingTable table, KeyedData data, bool isLive)
    {
        _table = table;
        Data = data;
        IsLive = isLive;
        Columns = new ColumnRoles(table, data.Columns);
        Timeline usualDates = data.Cadences[0].Dates;
        var usual = FrequencyDefaults.For(usualDates);
        Horizons = table.Read(DesignKeys.Horizons) ?? [.. Enumerable.Range(1, usual.LongHorizon)];
        Origins = new OriginRule(table, Horizons, isLive, usualDates.Frequency == Frequency.Undated);
        Window =
            table.Has(DesignKeys.Window) && !table.Read(DesignKeys.Expanding) ? table.Read(DesignKeys.Window) : null;
        Levels = table.Read(DesignKeys.Levels);
        Quantiles = table.Read(DesignKeys.Quantiles) ?? [];
        InfersFloor = ReadBounds();
        _seasons = ReadSeasons();

        // The lags must not depend on the series' lengths, or one series would change another's forecasts.
        int longest = Window ?? int.MaxValue;
        MethodSettings = MethodSettings.Read(
            table,
            MethodCatalog.Keys,
            [
                MethodKeys.YLags.Is(Math.Clamp(longest / 4, 1, usual.YLags)),
                MethodKeys.XLags.Is(Math.Min(usual.XLags, longest / 10)),
            ]
        );
        MethodKind auto = SeriesMethods.WhenIndependent[0];
        _methodList = new MethodList(
            table,
            [auto],
            [],
            Catalog,
            table.Read(DesignKeys.Benchmark) ?? SeriesMethods.SeasonalNaive
        );
        (Method[] running, Asked) = _methodList.Bind(MethodSettings);
        Methods = isLive ? Array.FindAll(running, IsNeeded) : running;
        Array.ForEach(Methods, Check);
        CheckSize();
        Code = _methodList.LoadCode(Methods);
    }

    public KeyedData Data { get; }

    /// <summary>Whether it forecasts the future, and so has nothing to score.</summary>
    public bool IsLive { get; }

    public ColumnRoles Columns { get; }

    public int[] Horizons { get; }

    public OriginRule Origins { get; }

    /// <summary>The periods in a rolling window; null for an expanding one.</summary>
    public int? Window { get; }

    public int[] Levels { get; }

    public double[] Quantiles { get; }

    /// <summary>Whether a series that has never been negative is kept from being so.</summary>
    public bool InfersFloor { get; }

    public MethodSettings MethodSettings { get; }

    /// <summary>All that run, with combinations last.</summary>
    public Method[] Methods { get; }

    /// <summary>Those whose forecasts are written.</summary>
    public Method[] Asked { get; }

    public IUserCode? Code { get; }

    public bool IsDated => Data.Cadences[0].Dates.Frequency != Frequency.Undated;

    public bool StatesSeason => _seasons is not null;

    public TableFormat Format => _table.Read(IndependentKeys.Format);

    /// <summary>Those of the stored quantiles: the two ends of each level's interval, and then those asked for.</summary>
    public double[] Probabilities =>
        field ??= [.. Levels.SelectMany(level => new[] { (100 - level) / 200.0, (100 + level) / 200.0 }), .. Quantiles];

    public ScoreLayout Layout =>
        field ??= new ScoreLayout(
            Array.ConvertAll(Methods, method => method.Name),
            Array.FindIndex(Methods, method => method.Name == _methodList.Benchmark),
            Horizons,
            Levels
        );

    public IEnumerable<Setting> Settled =>
        [
            IndependentKeys.Independent.Is(true),
            .. Columns.Settled,
            DesignKeys.Horizons.Is(Horizons),
            IndependentKeys.LastOrigins.Is(Origins.Count),
            Window is { } window ? DesignKeys.Window.Is(window) : DesignKeys.Window.Omitted,
            DesignKeys.Expanding.Is(Window is null),
            .. _methodList.Settled(showsOnlyAsked: true),
            .. MethodSettings.Settled(MethodCatalog.Keys),
        ];

    /// <summary>The periods in each cycle of a series with these dates, shortest first.</summary>
    public int[] SeasonsOf(Timeline dates) => _seasons ?? SeriesMethods.Cycles(dates.Season);

    /// <summary>In rising order; none if the series has no value, or in a backtest no outcome.</summary>
    public SeriesOrigin[] OriginsOf(TargetSeries series)
    {
        int[] seasons = SeasonsOf(series.Dates);
        return Array.ConvertAll(Origins.Of(series.Values, series.Dates), row => new SeriesOrigin(series, row, seasons));
    }

    public ulong DigestOf(SeriesOrigin origin) => origin.Digest(Columns.Known, Horizons[^1]);

    /// <summary>A method's window is a rolling one unless it says otherwise.</summary>
    public int? WindowOf(Method method) => method.Expanding == true ? null : method.Window ?? Window;

    /// <summary>The columns that a method may not use as regressors.</summary>
    public int[] ExcludedFor(Method method) =>
        [
            .. Columns
                .Excluded.Union(
                    method.LeftOut(Columns.Names.Length, (key, names) => Columns.Find(method.Settings.Own, key, names))
                )
                .Order(),
        ];

    private bool IsNeeded(Method method) =>
        Array.Exists(Asked, asked => asked == method || asked.Combination?.Members.Contains(method) == true);

    private int[]? ReadSeasons() =>
        _table.Read(IndependentKeys.Season) switch
        {
            null => null,
            [int one] => SeriesMethods.Cycles(one),
            [> 1, _] and var two => two,
            _ => throw _table.Error(IndependentKeys.Season, "give one season, or two that are each longer than 1."),
        };

    private bool ReadBounds() =>
        _table.Read(DesignKeys.Bounds) switch
        {
            ["auto"] => true,
            ["none"] => false,
            _ => throw _table.Error(
                DesignKeys.Bounds,
                "with --independent this is auto, which keeps a series that has never been negative so, or none."
            ),
        };

    private void Check(Method method)
    {
        if (method.Combination is { UsesPastErrors: true })
        {
            throw _table.Error(
                DesignKeys.Methods,
                $"{method.Name} needs a long record of errors, which independent series lack. Use mean: or median:."
            );
        }

        if (method.Seasonal is not null)
        {
            throw method.Settings.Error(
                MethodKeys.Seasonal,
                "independent series are not adjusted. auto, theta, ets and arima model the season themselves."
            );
        }

        _ = ExcludedFor(method);
    }

    private void CheckSize()
    {
        if (Methods.Length > ScoreLayout.MostMethods)
        {
            throw _table.Error(
                DesignKeys.Methods,
                $"independent series may have at most {ScoreLayout.MostMethods} methods."
            );
        }

        long origins = Origins.Most(Data.Cadences.Max(cadence => cadence.Longest));
        long cases = Math.Min(Math.Min(Data.Keys, KeyBlock.MostKeys) * origins, Math.Max(origins, KeyBlock.MostValues));
        double numbers =
            (double)cases * Columns.Targets.Length * Horizons.Length * Methods.Length * (1 + Probabilities.Length);
        if (numbers > MostNumbersInBlock)
        {
            throw _table.Error(
                DesignKeys.Horizons,
                $"a block of series would have up to {numbers:N0} forecasts and quantiles, and the limit is "
                    + $"{MostNumbersInBlock:N0}. Use fewer origins, horizons, methods or quantiles."
            );
        }
    }
}
