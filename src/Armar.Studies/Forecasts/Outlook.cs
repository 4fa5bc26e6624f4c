using Armar.Numerics.Robust;
using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Methods;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Origins.Results;

namespace Armar.Studies.Forecasts;

/// <summary>
/// What one method says of one target's future, in the baseline or under a scenario: a central path, a distribution at
/// each horizon, and joint paths. Those are the method's own draws, or else are joined by its past errors.
/// </summary>
internal sealed class Outlook
{
    /// <summary>How many paths are made for a method that gives no draws.</summary>
    public const int UsualPaths = 1000;

    private static readonly int[] EveryLevel = [.. Enumerable.Range(1, 99)];

    private readonly LiveDesign _design;
    private readonly PastForecasts _past;
    private readonly Dictionary<int, StoredForecast> _made;

    /// <param name="design">The study.</param>
    /// <param name="wanted">What is to be read off the paths.</param>
    /// <param name="past">The target's forecasts from every origin, settled.</param>
    /// <param name="origin">The latest of those.</param>
    /// <param name="stored">The forecasts from there, one for each horizon.</param>
    public Outlook(LiveDesign design, WantedFigures wanted, PastForecasts past, int origin, StoredForecast[] stored)
    {
        _design = design;
        _past = past;
        _made = stored.Where(forecast => forecast.Failure.Length == 0).ToDictionary(forecast => forecast.Horizon);
        (Target, Method, Scenario) = (stored[0].Target, stored[0].Method, stored[0].Scenario);
        Origin = origin;
        Wanted = wanted;
        bool isCombination = design.Methods[Method].Combination is { UsesPastErrors: true };
        int[] draws = [.. _made.Values.Select(forecast => forecast.Draws.Count).Distinct()];
        OwnDraws = draws is [int count] && !isCombination ? count : 0;
        Central = Paths(1, horizon => [Forecast(horizon)]);
        Figures = new Quotations(design, this);
    }

    public int Target { get; }

    public int Method { get; }

    /// <summary>From 1 in the study's order; 0 for the baseline.</summary>
    public int Scenario { get; }

    public int Origin { get; }

    public string Name => _design.Series[Target].Name;

    public string MethodName => _design.Methods[Method].Name;

    public string ScenarioName => Scenario == 0 ? ForecastScenario.Baseline : _design.Scenarios[Scenario - 1].Name;

    /// <summary>As it follows "under" in a sentence.</summary>
    public string ScenarioInWords => ScenarioName == ForecastScenario.Assumed ? "the assumptions" : ScenarioName;

    public WantedFigures Wanted { get; }

    /// <summary>How many joint draws the method gave; zero if it gave none.</summary>
    public int OwnDraws { get; }

    /// <summary>The one path of the point forecasts.</summary>
    public ForecastPaths Central { get; }

    public Quotations Figures { get; }

    /// <summary>Whether its scenario sets the target itself, at some date.</summary>
    public bool IsAssumed => AssumedRows.Count > 0;

    public bool IsQuotedAsGrowth => Measure.IsQuotedAsGrowth(_design.Definition(Target), _design.Timeline);

    /// <summary>How unusual the scenario's assumptions are, series by series.</summary>
    public IEnumerable<StoredDeparture> Departures =>
        _made.Values.SelectMany(forecast => forecast.Departures).DistinctBy(departure => departure.Series);

    private int Place => _past.Place(Origin);

    private Dictionary<int, PastSpread> Spreads => field ??= _past.SpreadsAt(Origin, Method, EveryLevel);

    private Dictionary<int, Marginal?> Marginals =>
        field ??= _made.ToDictionary(made => made.Key, made => MarginalOf(made.Value));

    private HashSet<int> AssumedRows =>
        field ??= [
            .. from assumption in Scenario == 0 ? [] : _design.Scenarios[Scenario - 1].Assumptions
            where assumption.Series == Target
            select assumption.Row,
        ];

    /// <summary>Whether the target's code and dates allow such a figure.</summary>
    public bool Has(MeasureKind kind) => Measure.Objection(kind, _design.Definition(Target), _design.Timeline) is null;

    /// <summary>The point forecast in the transformed units; NaN if there is none.</summary>
    public double Forecast(int horizon) =>
        !_made.TryGetValue(horizon, out StoredForecast? made) ? double.NaN
        : Scenario == 0 ? _past.At(horizon).Set.Forecasts[Method][Place]
        : Possible(horizon).Clamp(made.Value);

    /// <summary>In the transformed units; NaN if it is not known.</summary>
    public double Quantile(int horizon, double probability) =>
        Marginals.GetValueOrDefault(horizon)?.Quantile(probability) ?? double.NaN;

    /// <summary>No limit applies to a level that is assumed.</summary>
    public LevelRange Limits(int horizon) =>
        AssumedRows.Contains(Origin + horizon) ? LevelRange.Any : _past.Limits(Origin, horizon);

    /// <summary>
    /// Only a positive series has a growth rate, and it cannot lose more than all. One period's annualised growth has
    /// no such limit, as in a nowcast.
    /// </summary>
    public LevelRange Limits(Measure measure) =>
        measure.Kind == MeasureKind.Level ? Limits(measure.Last)
        : measure.Kind == MeasureKind.AnnualisedGrowth ? LevelRange.Any
        : _design.Bounds.Apply(Target) ? LevelRange.Any with { Lower = -100 }
        : LevelRange.Any;

    /// <summary>The joint paths. They are made afresh, as those of a whole panel would take much memory.</summary>
    /// <param name="atLeast">How many to make, if they are not the method's own and more than usual are wanted.</param>
    public ForecastPaths Sample(int atLeast = 0)
    {
        if (OwnDraws > 0)
            return Paths(OwnDraws, horizon => _made.ContainsKey(horizon) ? BoundedDraws(horizon) : null);

        int count = Math.Max(UsualPaths, atLeast + (atLeast % 2));
        int[] horizons =
        [
            .. Marginals.Where(one => one.Value is { HasBothSides: true }).Select(one => one.Key).Order(),
        ];
        while (horizons.Length > 0 && PlacesWithErrors(horizons).Length < ErrorRanks.FewestOrigins)
            horizons = horizons[..^1];
        if (horizons.Length == 0)
            return Paths(count, _ => null);

        var ranks = new ErrorRanks(PlacesWithErrors(horizons), _past.FirstOrigin, _design.ErrorWindow, count);
        return Paths(count, horizon =>
            horizons.Contains(horizon) ? ranks.Deal(Marginals[horizon]!.Slices(count), Spreads[horizon].Errors) : null
        );
    }

    /// <summary>Any paths from the origin, given their outcomes in the transformed units.</summary>
    public ForecastPaths Paths(int count, Func<int, double[]?> forecasts) =>
        PathsFrom(Origin, count, forecasts, Limits);

    /// <summary>The path that the method forecast from an earlier origin, and the one that came about.</summary>
    public (ForecastPaths Forecast, ForecastPaths Actual)? Earlier(int from)
    {
        if (from < _past.FirstOrigin)
            return null;
        ForecastPaths Path(Func<int, double> outcome) =>
            PathsFrom(from, 1, horizon => [outcome(horizon)], horizon => _past.Limits(from, horizon));
        double Made(int horizon) =>
            _design.Horizons.Contains(horizon)
                ? _past.At(horizon).Set.Forecasts[Method][_past.Place(from)]
                : double.NaN;
        return (Path(Made), Path(horizon => _design.Actual(Target, from, horizon)));
    }

    private ForecastPaths PathsFrom(int from, int count, Func<int, double[]?> outcomes, Func<int, LevelRange> limits) =>
        new(_design.Series[Target].Latest, _design.Definition(Target), from, count, outcomes)
        {
            MaxGap = _design.MaxGap,
            Limits = limits,
        };

    private LevelRange Possible(int horizon) =>
        AssumedRows.Contains(Origin + horizon) ? LevelRange.Any : _past.At(horizon).PossibleAt(Place);

    private double[] BoundedDraws(int horizon)
    {
        LevelRange possible = Possible(horizon);
        double[] draws = [.. _made[horizon].Draws];
        foreach (ref double draw in draws.AsSpan())
            draw = possible.Clamp(draw);
        return draws;
    }

    /// <summary>The origins whose errors are known at all these horizons.</summary>
    private int[] PlacesWithErrors(int[] horizons)
    {
        (int first, int end) = _past.At(horizons[^1]).History.KnownAt(Place);
        double[][] errors = Array.ConvertAll(horizons, horizon => Spreads[horizon].Errors);
        return [.. Enumerable.Range(first, end - first).Where(t => errors.All(each => double.IsFinite(each[t])))];
    }

    /// <summary>
    /// Where a method says anything of the spread, its past errors are not used, lest they contradict it.
    /// </summary>
    private Marginal? MarginalOf(StoredForecast made)
    {
        int horizon = made.Horizon;
        double forecast = Forecast(horizon);
        GivenSpread? given = Scenario == 0 ? _past.At(horizon).GivenAt(Method, Place) : GivenSpread.Of(made);
        Distribution? distribution =
            OwnDraws > 0 ? OfDraws([.. made.Draws])
            : given is not null || Scenario > 0 ? given?.Distribution
            : Marginal.Around(forecast, Spreads[horizon].HalfWidths);
        if (given?.Interval is not var (lower, upper))
            return distribution is null ? null : new Marginal(distribution, Possible(horizon));

        double[] ends = Marginal.Ends(_design.Level);
        var stated = new Distribution(
            [ends[0], 0.5, ends[1]],
            [lower, new LevelRange(lower, upper).Clamp(forecast), upper]
        );
        return new Marginal(distribution ?? stated, Possible(horizon))
        {
            Stated = new Distribution(ends, [lower, upper]),
            IsIntervalOnly = distribution is null,
        };
    }

    private Distribution OfDraws(double[] draws)
    {
        Quantiles.Sort(draws);
        double[] probabilities = Wanted.Probabilities;
        return new Distribution(probabilities, Array.ConvertAll(probabilities, below => Quantiles.Of(draws, below)));
    }
}
