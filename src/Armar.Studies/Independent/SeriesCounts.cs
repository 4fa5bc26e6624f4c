using Armar.Studies.Core;
using Armar.Studies.Evaluation.Across;
using Armar.Studies.Methods.External;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Origins.Results;

namespace Armar.Studies.Independent;

/// <summary>Counts the series that were not forecast in the plain way, and warns of each kind.</summary>
internal sealed class SeriesCounts(IndependentDesign design)
{
    private readonly SeriesTally _withGaps = new();
    private readonly SeriesTally _lackingKnown = new();
    private readonly SeriesTally _transformed = new();
    private readonly Dictionary<(int Method, string Cause), MethodFailure> _failures = [];
    private readonly Dictionary<string, long> _byLatestDate = [];
    private readonly long[] _replaced = new long[design.Methods.Length];

    public long Series { get; private set; }

    /// <summary>How many each method made.</summary>
    public long Forecasts { get; private set; }

    public SeriesTally LeftOut { get; } = new();

    /// <summary>By method, those for which some forecast is a simpler one, as they were too short.</summary>
    public SeriesTally[] TooShort { get; } = Array.ConvertAll(design.Methods, _ => new SeriesTally());

    /// <summary>By method, the share of its forecasts that are auto's. A model's simpler forecasts are its own.</summary>
    public double[] StandIns =>
        [
            .. design.Methods.Select(
                (method, place) =>
                    method is { Combination: null, Forecaster: not SeriesForecaster }
                        ? _replaced[place] / (double)Forecasts
                        : 0
            ),
        ];

    public long FailedFits => _failures.Values.Sum(failure => failure.Count);

    /// <summary>Why the run is no success, if so.</summary>
    public string? Failure =>
        Series == 0
            ? $"No series could be forecast, as {WhyLeftOut}."
            : FailureWarnings.AllFailed(
                _failures.Values,
                design.Methods.Where((_, method) => _replaced[method] < Forecasts).Select(method => method.Name)
            );

    public string Sentence =>
        (Series + LeftOut.Count, design.IsLive ? "forecast" : "backtested") switch
        {
            (1, _) => "",
            (long all, string verb) when LeftOut.Count == 0 => $"All {SeriesTally.Series(all)} were {verb}.",
            (long all, string verb) => $"Only {Series:N0} of the {SeriesTally.Series(all)} could be {verb}.",
        };

    /// <summary>With a space before it; empty if all series end together.</summary>
    public string Ends
    {
        get
        {
            if (_byLatestDate.Count < 2)
                return "";
            (string date, long count) = _byLatestDate
                .OrderByDescending(pair => pair.Value)
                .ThenByDescending(pair => pair.Key, StringComparer.Ordinal)
                .First();
            return $" That is {date} for {count:N0} of them, and another date for {Series - count:N0}, as the column "
                + "origin shows.";
        }
    }

    private string WhyLeftOut =>
        design.IsLive
            ? "there is no value to forecast from"
            : "no origin has both a value to forecast from and an outcome";

    public void Add(BlockRows block)
    {
        SeriesBlock stored = block.Stored;
        Series += stored.Names.Count;
        Forecasts += design.IsLive ? stored.Actuals.Count : stored.Actuals.Count(actual => !double.IsNaN(actual));
        LeftOut.Add(stored.LeftOut);
        _withGaps.Add(stored.WithGaps);
        _lackingKnown.Add(stored.LackingKnown);
        _transformed.Add(stored.Transformed);
        for (int origin = 0; design.IsLive && origin < block.Names.Length; origin++)
        {
            string date = new BlockForecast(block, origin, Horizon: 0, Method: 0).OriginDate;
            _byLatestDate[date] = _byLatestDate.GetValueOrDefault(date) + 1;
        }

        HashSet<(int Method, string Series)> counted = [];
        foreach (BlockForecast forecast in block.Noted)
        {
            _replaced[forecast.Method]++;
            if (forecast.Note != Answers.TooShort)
                AddFailure(forecast.Method, forecast.Note!);
            else if (counted.Add((forecast.Method, forecast.Target)))
                TooShort[forecast.Method].Add(forecast.Target);
        }
    }

    public IEnumerable<Warning> Warnings() =>
        [
            .. LeftOut.Warnings(WarningCode.TargetLeftOut, series => $"Left out, {series}: {WhyLeftOut}."),
            .. FailureWarnings.For(_failures.Values, []),
            .. StoodIn(),
            .. _lackingKnown.Warnings(WarningCode.KnownMissing, series =>
                $"In {series}, a --known column has no value at some date forecast, and its recent mean stands in. "
                + "Add rows for those dates, with the target left empty."
            ),
            .. Simpler(),
            .. _withGaps.Warnings(WarningCode.GapsFilled, series =>
                $"Gaps in {series} were filled from what was known at each origin."
            ),
            .. _transformed.Warnings(WarningCode.AssumedQuantity, series =>
                $"For {series} the forecast is of the transformed value at each date. "
                + $"--transform {design.Columns.Names[design.Columns.Targets[0]]}=1 forecasts the levels."
            ),
            .. WithoutSeason(),
        ];

    private IEnumerable<Warning> Simpler() =>
        Warning.About(
            WarningCode.FellBack,
            from pair in design.Methods.Zip(TooShort)
            where pair.Second.Count > 0 && design.Asked.Contains(pair.First)
            select new Mention($"{pair.Second.Words} for {pair.First.Name}", pair.First.Name),
            series => $"Too short, and given a simpler forecast: {series}. The column note marks each forecast.",
            mostNamed: 3
        );

    private IEnumerable<Warning> StoodIn() =>
        Warning.About(WarningCode.FellBack, _failures.Values.Select(failure => failure.Method), methods =>
            $"Where {methods} failed, auto's forecast stands in, and is scored as that method's."
        );

    private IEnumerable<Warning> WithoutSeason()
    {
        if (!design.IsDated && !design.StatesSeason)
        {
            yield return new Warning(
                WarningCode.Seasonal,
                "The series have no dates, so no season is assumed. If they have one, state it, as in --season 12."
            );
        }
    }

    private void AddFailure(int method, string reason)
    {
        (int, string) key = (method, FailureText.Cause(reason));
        _failures[key] = _failures.TryGetValue(key, out MethodFailure? earlier)
            ? earlier with
            {
                Count = earlier.Count + 1,
            }
            : new MethodFailure(design.Methods[method].Name, reason);
    }
}
