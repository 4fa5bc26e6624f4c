using Armar.Studies.Core;
using Armar.Studies.Origins.Results;

namespace Armar.Studies.Nowcasts;

/// <summary>A nowcast, with the month in which it was made.</summary>
internal sealed record DatedNowcast(int Month, StoredNowcast Nowcast);

/// <summary>What has moved the nowcast of one target and date.</summary>
internal sealed record NowcastNews(int Target, int Date, StoredNews Parts);

/// <summary>Gathers a nowcast's results, and at the end makes a history of each target and as-of.</summary>
internal sealed class NowcastAggregator(NowcastDesign design, NowcastUnits units)
{
    private readonly Dictionary<(int Target, int AsOf), NowcastCase> _cases = design.Schedule.Cases.ToDictionary(one =>
        (one.Target, one.AsOf)
    );

    private readonly Dictionary<(NowcastCase Case, int Date), StoredNowcast> _made = [];

    /// <summary>In the order of the schedule's cases.</summary>
    public NowcastHistory[] Histories { get; private set; } = [];

    /// <summary>Those that are shown: the scored ones, or today's and the earlier ones of the same dates.</summary>
    public List<DatedNowcast> Shown { get; } = [];

    /// <summary>The failed fits among those that are made only for their errors.</summary>
    public IEnumerable<MethodFailure> WarmUpFailures =>
        from one in design.Schedule.Cases
        from date in one.Dates
        where date < one.First && _made.ContainsKey((one, date))
        from forecast in _made[(one, date)].Forecasts.Zip(design.Methods)
        where forecast.First.Failure.Length > 0
        select new MethodFailure(forecast.Second.Name, forecast.First.Failure);

    public List<NowcastNews> News { get; } = [];

    public WindowAggregator Windows { get; } = new();

    public int Results { get; private set; }

    public void Add(byte[] result)
    {
        AsOfResult stored = AsOfResult.Parser.ParseFrom(result);
        NowcastUnit unit = units[stored.Unit];
        Results++;
        if (stored.News is { } news)
            News.Add(new NowcastNews(unit.Wanted[0].Target, unit.Wanted[0].Date, news));

        int shown = Shown.Count;
        bool isOnTheWay = design.IsLive && unit.Role == UnitRole.Published;
        foreach (StoredNowcast nowcast in stored.Nowcasts)
        {
            NowcastCase? one = isOnTheWay
                ? null
                : _cases[(nowcast.Target, unit.Month - Months.LastOf(design.Timeline, nowcast.Date))];
            if (one is not null)
                _made[(one, nowcast.Date)] = nowcast;
            if (one is null || nowcast.Date >= one.First)
                Shown.Add(new DatedNowcast(unit.Month, nowcast));
        }

        if (Shown.Count > shown && !isOnTheWay)
            Windows.Add(new OriginResult { Origin = unit.Month, Windows = { stored.Windows } });
    }

    public void Finish() =>
        Histories = Array.ConvertAll(design.Schedule.Cases, one => new NowcastHistory(
            design,
            one,
            [.. one.Dates.Select(date => _made.GetValueOrDefault((one, date)))]
        ));
}
