using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Evaluation.Across;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Keyed;
using Armar.Studies.Runs;
using Google.Protobuf;

namespace Armar.Studies.Independent;

/// <summary>A backtest or a forecast of many series, each by itself. A unit is a block of them.</summary>
internal sealed class IndependentStudy : IReusingStudy
{
    public const string BacktestKind = "independent-backtest";
    public const string ForecastKind = "independent-forecast";

    /// <summary>They say which origins there are, and change no single forecast.</summary>
    private static readonly SettingKey[] OriginKeys =
    [
        DesignKeys.Origin,
        DesignKeys.FirstOrigin,
        DesignKeys.LastOrigin,
        DesignKeys.OriginStep,
        IndependentKeys.LastOrigins,
    ];

    private readonly List<EarlierBlocks> _earlier = [];
    private readonly IndependentDesign _design;
    private readonly MethodRunner _runner;
    private readonly UnitPlan _plan;

    /// <exception cref="InputException">The settings do not suit the data.</exception>
    public IndependentStudy(SettingTable settings, KeyedData data, bool isLive)
    {
        _design = new IndependentDesign(settings, data, isLive);
        _runner = new MethodRunner(_design, BlockUnit.Probabilities(_design));
        _plan = UnitPlan.Of(data.Blocks.Hashes.Select((_, place) => $"block-{place + 1}"));
        IReadOnlyList<SettingKey> keys = IndependentKeys.All(isLive);
        Definition = new StudyDefinition(
            isLive ? ForecastKind : BacktestKind,
            settings.Resolve(keys, _design.Settled),
            data.Manifest,
            keys
        )
        {
            Notes = data.Notes,
        };
    }

    public string Title =>
        $"{(_design.IsLive ? "Forecast" : "Backtest")} of {_design.Data.Keys * _design.Columns.Targets.Length:N0} independent series";

    public StudyDefinition Definition { get; }

    public IEnumerable<(string Label, string Value)> Description
    {
        get
        {
            ColumnRoles columns = _design.Columns;
            yield return (
                "series",
                string.Join(
                    "; ",
                    _design.Data.Cadences.Select(cadence =>
                        $"{cadence.Keys:N0} {cadence.Dates.Cadence}, of {Span(cadence.Shortest, cadence.Longest)} periods, {Seasons(_design.SeasonsOf(cadence.Dates))}"
                    )
                )
            );
            if (columns.Names.Length > 1)
                yield return ("target", Figures.Some(columns.NamesOf(columns.Targets)!));
            if (columns.NamesOf(columns.Known) is { } known)
                yield return ("known ahead", Figures.Some(known, 20));
            yield return ("horizons", Figures.Some(Array.ConvertAll(_design.Horizons, horizon => $"{horizon}"), 24));
            yield return ("origins", _design.Origins.Words);
            yield return (
                "window",
                _design.Window is { } window ? $"rolling, of up to {window:N0} periods" : "expanding"
            );
            yield return ("methods", Figures.Some(Array.ConvertAll(_design.Methods, method => method.Name), 40));
            foreach ((string Label, string Value) auto in Auto.Description(_design.Methods))
                yield return auto;
        }
    }

    public bool IsDated => _design.Data.Cadences[0].Dates.Frequency != Frequency.Undated;

    public bool IsLive => _design.IsLive;

    public IEnumerable<string> Files => [.. IndependentTables.Files, .. StandingsTables.Files];

    public IUserCode? Code => _design.Code;

    public DataBlocks? Blocks => _design.Data.Blocks;

    public Func<string, byte[]> HeadStarts { get; set; } = _ => [];

    /// <summary>Checks a stored study as strictly as a user's own settings. It comes without its blocks.</summary>
    public static IndependentStudy Open(StudyDefinition definition, SettingTable? overrides)
    {
        bool isLive = definition.Kind == ForecastKind;
        IReadOnlyList<SettingKey> keys = IndependentKeys.All(isLive);
        SettingTable settings = definition.Reopen(keys, overrides);
        settings.RejectUnknown(keys.Select(key => key.Name));
        return new IndependentStudy(settings, KeyedData.Open(definition), isLive);
    }

    public JsonObject DescribeMethods() => Method.Describe(_design.Methods);

    public UnitPlan Plan() => _plan;

    public byte[] Compute(string unit)
    {
        int place = _plan.IndexOf(unit);
        KeyPanel[] keys = KeyBlock.Parse(_design.Data.Blocks.Read(place));
        SeriesHeadStart earlier = SeriesHeadStart.Parser.ParseFrom(HeadStarts(unit));
        return new BlockUnit(_design, _runner).Compute(keys, isFirst: place == 0, earlier);
    }

    /// <summary>Other origins give other scores, so no study of this kind holds all that another found.</summary>
    public bool Extends(IStudy earlier) => false;

    public string? Consult(EarlierRun run)
    {
        var earlier = (IndependentStudy)run.Study;
        string[] differences = [.. Definition.SettingDifferences(earlier.Definition, OriginKeys)];
        if (differences.Length > 0)
            return string.Join("; ", differences);
        if (!_design.Columns.Names.SequenceEqual(earlier._design.Columns.Names))
            return "its data has other columns";
        if (run.Study.UntrackedCode.Count > 0)
            return $"Armar cannot tell whether the code of {Figures.Some([.. run.Study.UntrackedCode], 2)} has changed";
        _earlier.Add(new EarlierBlocks(_design, run));
        return null;
    }

    public HeadStart Gather(string unit)
    {
        Dictionary<ulong, SeriesOrigin> due = [];
        foreach (KeyPanel key in KeyBlock.Parse(_design.Data.Blocks.Read(_plan.IndexOf(unit))))
        {
            foreach (SeriesOrigin origin in TargetSeries.Of(key, _design.Columns).SelectMany(_design.OriginsOf))
                due[_design.DigestOf(origin)] = origin;
        }

        var found = new SeriesHeadStart();
        _earlier.ForEach(run => run.Take(due, found));
        IEnumerable<string> methods = found.Origins.Count > 0 ? SingleMethods : [];
        return new HeadStart(found.ToByteArray(), ForecastsAt(found.Origins.Count), methods);
    }

    public long CountForecasts(byte[] result) => ForecastsAt(EarlierBlocks.IndexOf(result).Origins.Sum());

    public IEnumerable<Fit> Fits(byte[] result)
    {
        var block = new BlockRows(_design, result);
        return from origin in Enumerable.Range(0, block.Names.Length)
            from horizon in Enumerable.Range(0, block.Horizons)
            from method in _design.Methods.Index()
            let forecast = new BlockForecast(block, origin, horizon, method.Index)
            where
                method.Item.Combination is null
                && forecast.Note != Answers.TooShort
                && (_design.IsLive || !double.IsNaN(forecast.Actual))
            select new Fit(method.Item.Name, forecast.Note ?? "");
    }

    public ISummary StartSummary() => new IndependentSummary(_design);

    private IEnumerable<string> SingleMethods =>
        _design.Methods.Where(method => method.Combination is null).Select(method => method.Name);

    private long ForecastsAt(long origins) => origins * _design.Horizons.Length * SingleMethods.Count();

    private static string Span(int least, int most) => least == most ? $"{most:N0}" : $"{least:N0} to {most:N0}";

    private static string Seasons(int[] seasons) =>
        seasons.Length == 0 ? "no season" : $"season {string.Join(" and ", seasons)}";
}
