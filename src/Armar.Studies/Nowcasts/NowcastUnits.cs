using Armar.Numerics.Algebra;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Origins.Engine;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Runs;
using Google.Protobuf;

namespace Armar.Studies.Nowcasts;

internal enum UnitRole
{
    /// <summary>What had been published by a past month: for scoring, or for the way to today's nowcast.</summary>
    Published,

    /// <summary>A past month with today's ragged edge, for the errors that today's intervals rest on.</summary>
    LikeToday,

    Today,

    /// <summary>What has moved one of today's nowcasts.</summary>
    News,
}

/// <summary>The nowcasts that are made in one month from one snapshot.</summary>
internal sealed record NowcastUnit(UnitRole Role, int Month, (int Target, int Date)[] Wanted)
{
    public IEnumerable<Wanted> ByTarget =>
        Wanted.GroupBy(one => one.Target, one => one.Date, (target, dates) => new Wanted(target, [.. dates]));
}

/// <summary>A nowcast's units of work.</summary>
internal sealed class NowcastUnits
{
    /// <summary>Earlier nowcasts, and what moved today's, are worked out for this many targets.</summary>
    public const int MostTargetsInDetail = 3;

    /// <summary>Earlier nowcasts of the same dates are shown for this many months back.</summary>
    private const int MonthsBack = 5;

    private readonly NowcastDesign _design;
    private readonly OrderedDictionary<string, NowcastUnit> _units = [];

    public NowcastUnits(NowcastDesign design)
    {
        _design = design;
        Snapshot today = design.Publication.Today;
        Earlier = design.Publication.Earlier() ?? design.Publication.At(today.Month - 1);
        NowcastCase[] cases = design.Schedule.Cases;
        if (!design.IsLive)
        {
            AddByMonth(UnitRole.Published, Past(one => one.Last).Where(one => HasRelease(one.Month)));
            return;
        }

        NowcastCase[] detailed = Array.FindAll(cases, one =>
            design.Targets.Take(MostTargetsInDetail).Contains(one.Target)
        );
        AddByMonth(UnitRole.LikeToday, Past(one => one.Last - one.Horizon));
        AddByMonth(
            UnitRole.Published,
            from month in Enumerable.Range(today.Month - MonthsBack, MonthsBack)
            where HasRelease(month)
            from one in detailed
            select (month, one.Target, one.Last)
        );
        AddByMonth(UnitRole.Today, cases.Select(one => (today.Month, one.Target, one.Last)));
        foreach (NowcastCase one in detailed)
        {
            string name = $"news of series {one.Target + 1} in {design.Timeline.Label(one.Last)}";
            _units.Add(name, new NowcastUnit(UnitRole.News, Earlier.Month, [(one.Target, one.Last)]));
        }
    }

    public UnitPlan Plan => field ??= UnitPlan.Of(_units.Keys);

    /// <summary>What today's nowcasts are compared with.</summary>
    public Snapshot Earlier { get; }

    public NowcastUnit this[int place] => _units.GetAt(place).Value;

    public static UnitContents Unpack(byte[] result) =>
        new(
            from nowcast in AsOfResult.Parser.ParseFrom(result).Nowcasts
            from method in nowcast.Forecasts.Index()
            select (nowcast.Target, nowcast.Date, method.Index, method.Item),
            []
        );

    public InformationSet? InformationAt(string name) =>
        _units.GetValueOrDefault(name) is { Role: not UnitRole.News } unit
            ? new InformationSet(_design, new MonthOrigin(_design, SnapshotOf(unit)), [.. unit.ByTarget])
            : null;

    public byte[] Compute(string name, EarlierForecasts? earlier)
    {
        NowcastUnit unit = _units[name];
        var result = new AsOfResult { Unit = _units.IndexOf(name) };
        if (unit is { Role: UnitRole.News, Wanted: [var (target, date)] })
        {
            result.News = NewsAnalysis.Of(_design, Earlier, target, date);
            return result.ToByteArray();
        }

        var data = new OriginData(_design, new MonthOrigin(_design, SnapshotOf(unit)));
        var forecaster = new OriginForecaster(data, earlier);
        result.Nowcasts.AddRange(Recycler.Run(() => forecaster.Run(unit.ByTarget)).Select(Store));
        result.Windows.Add(forecaster.Windows.Treatments);
        return result.ToByteArray();
    }

    private static StoredNowcast Store(MadeForecasts made)
    {
        TargetRate rate = made.Target.Rate(made.Date - made.Target.Row);
        SeasonalVolatility? bySeason = made.Target.VolatilityBySeason(made.Target.Length);
        return new StoredNowcast
        {
            Target = made.Target.Series,
            Date = made.Date,
            KnownThrough = made.Target.Row,
            Forecasts = { made.ByMethod },
            Naive = { NaiveBenchmarks.All.Select((_, benchmark) => NaiveBenchmarks.Forecast(benchmark, rate)) },
            Volatility = made.Target.Volatility(made.Target.Length),
            SeasonalVolatility = bySeason?.Latest() ?? 0,
            SeasonalSpread = bySeason?.SpreadAt(rate.Horizon) ?? 0,
            MaseScale = rate.MeanChange(),
        };
    }

    private Snapshot SnapshotOf(NowcastUnit unit) =>
        unit.Role switch
        {
            UnitRole.Published => _design.Publication.At(unit.Month),
            UnitRole.LikeToday => _design.Publication.LikeToday(unit.Month),
            _ => _design.Publication.Today,
        };

    private bool HasRelease(int month) =>
        _design.Publication.ReleaseMonths is not var (first, last) || (month >= first && month <= last);

    private IEnumerable<(int Month, int Target, int Date)> Past(Func<NowcastCase, int> lastDate) =>
        from one in _design.Schedule.Cases
        from date in one.Dates
        where date <= lastDate(one)
        select (_design.Schedule.MonthOf(one, date), one.Target, date);

    private void AddByMonth(UnitRole role, IEnumerable<(int Month, int Target, int Date)> wanted)
    {
        string suffix = role == UnitRole.LikeToday ? " with today's edge" : "";
        foreach (
            var alike in wanted.GroupBy(one => one.Month, one => (one.Target, one.Date)).OrderBy(alike => alike.Key)
        )
        {
            _units.Add(Months.Label(alike.Key) + suffix, new NowcastUnit(role, alike.Key, [.. alike]));
        }
    }
}
