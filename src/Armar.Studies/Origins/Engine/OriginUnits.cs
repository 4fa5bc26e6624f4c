using Armar.Numerics.Algebra;
using Armar.Studies.Core;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Runs;
using Google.Protobuf;

namespace Armar.Studies.Origins.Engine;

/// <summary>The units of a design whose origins are rows: each origin, or each block of its targets if many.</summary>
internal sealed class OriginUnits
{
    private const int TargetsPerUnit = 32;

    private readonly ForecastDesign _design;
    private readonly OrderedDictionary<string, (RowOrigin Origin, Range Targets)> _units = [];

    public OriginUnits(ForecastDesign design)
    {
        _design = design;
        int targets = design.Targets.Length;
        for (int row = design.OriginSpans.Min(span => span.First); row <= design.LastOrigin; row++)
        {
            var origin = new RowOrigin(design, row);
            for (int first = 0; first < targets && design.IsOrigin(row); first += TargetsPerUnit)
            {
                int end = Math.Min(targets, first + TargetsPerUnit);
                string block = HasBlocks ? $" targets {first + 1}-{end}" : "";
                if (design.Targets[first..end].Any(target => design.IsOriginOf(target, row)))
                    _units.Add(design.Timeline.Label(row) + block, (origin, first..end));
            }
        }
    }

    public UnitPlan Plan => field ??= UnitPlan.Of(_units.Select(unit => (unit.Key, unit.Value.Origin.Row)));

    private bool HasBlocks => _design.Targets.Length > TargetsPerUnit;

    public static UnitContents Unpack(byte[] result)
    {
        OriginResult stored = OriginResult.Parser.ParseFrom(result);
        return new UnitContents(
            stored
                .Forecasts.Concat(stored.WarmUp)
                .Select(one => (one.Target, stored.Origin + one.Horizon, one.Method, one)),
            stored.Windows
        );
    }

    public InformationSet? InformationAt(string unit) =>
        _units.TryGetValue(unit, out (RowOrigin Origin, Range Targets) found)
            ? new InformationSet(_design, found.Origin, [.. WantedOf(_design.Targets[found.Targets], found.Origin.Row)])
            : null;

    /// <summary>A thread that takes an origin's blocks in turn cuts its windows and fits its methods once.</summary>
    public byte[] Compute(string unit, EarlierForecasts? earlier)
    {
        (RowOrigin origin, Range targets) = _units[unit];
        OriginData data = Recycler.Kept is OriginData kept && kept.Origin == origin ? kept : new(_design, origin);
        return Recycler.Run(
            () => Compute(data, origin.Row, _design.Targets[targets], earlier),
            HasBlocks ? data : null
        );
    }

    private byte[] Compute(OriginData data, int row, int[] targets, EarlierForecasts? earlier)
    {
        var forecaster = new OriginForecaster(data, earlier);
        var result = new OriginResult { Origin = row };
        foreach (MadeForecasts made in forecaster.Run(WantedOf(targets, row)))
        {
            (TargetWindow target, int date, StoredForecast[] byMethod) = made;
            foreach (StoredForecast forecast in made.UnderScenarios)
                (forecast.Target, forecast.Horizon) = (target.Series, date - row);
            result.UnderScenarios.AddRange(made.UnderScenarios);
            foreach ((int method, StoredForecast forecast) in byMethod.Index())
                (forecast.Target, forecast.Horizon, forecast.Method) = (target.Series, date - row, method);
            (_design.IsShown(target.Series, row) ? result.Forecasts : result.WarmUp).AddRange(byMethod);
        }
        if (result.Forecasts.Count > 0)
            result.Windows.AddRange(forecaster.Windows.ByLength(earlier?.Windows ?? []));
        return result.ToByteArray();
    }

    private IEnumerable<Wanted> WantedOf(int[] targets, int row) =>
        targets.Where(target => _design.IsOriginOf(target, row)).Select(target => WantedOf(target, row));

    /// <summary>A forecast is made if it is of the future, or has an outcome to learn from.</summary>
    private Wanted WantedOf(int target, int row)
    {
        bool isOfFuture = _design.IsLive && _design.IsShown(target, row);
        IEnumerable<int> horizons = _design.Horizons.Where(horizon =>
            isOfFuture || double.IsFinite(_design.Actual(target, row, horizon))
        );
        return new Wanted(target, [.. horizons.Select(horizon => row + horizon)], isOfFuture);
    }
}
