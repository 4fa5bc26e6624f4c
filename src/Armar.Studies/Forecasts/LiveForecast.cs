using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Results;

namespace Armar.Studies.Forecasts;

/// <summary>One method's forecast of one target's future, at one horizon.</summary>
internal sealed class LiveForecast(LiveDesign design, PastForecasts past, int origin, StoredForecast stored)
{
    private readonly Quotation?[] _quotations = new Quotation?[Enum.GetValues<MeasureKind>().Length];

    /// <summary>The levels that a fan chart shows inside the study's own.</summary>
    public static IReadOnlyList<int> InnerLevels { get; } = [50, 70];

    public int Target => stored.Target;

    public string Name => design.Series[Target].Name;

    public string Date => design.Timeline.Label(origin + Horizon);

    public int Horizon => stored.Horizon;

    public int Origin => origin;

    public string Method => design.Methods[stored.Method].Name;

    public int Selected => Set.Selected[stored.Method][Place];

    public string Failure => stored.Failure;

    public double Value => Set.Forecasts[stored.Method][Place];

    public Quotations Units => field ??= new Quotations(design, past, Target, stored.Method, origin);

    /// <summary>The forecast and its interval in the transformed units.</summary>
    public Quotation Transformed => At(design.Level);

    /// <summary>Whether people quote the target by its yearly change, as they do prices and output.</summary>
    public bool IsQuotedAsGrowth => Has(MeasureKind.YearOnYear) && Has(MeasureKind.CalendarYear);

    /// <summary>Whether its level, or an end of that level's interval, lies on a limit.</summary>
    public bool IsAtLimit =>
        Quote(MeasureKind.Level) is var level
        && past.Limits(origin, Horizon) is var limits
        && (
            double.MinNumber(level.Value, level.Lower) <= limits.Lower
            || double.MaxNumber(level.Value, level.Upper) >= limits.Upper
        );

    /// <summary>The sizes of the errors that the interval rests on.</summary>
    public double[] PastErrors => field ??= ErrorSizes(stored.Method);

    /// <summary>Their RMSFE over the benchmark's; NaN if there are none.</summary>
    public double RelativeRmsfe => Math.Sqrt(MeanSquare(PastErrors) / MeanSquare(ErrorSizes(Benchmark)));

    /// <summary>The predictors' parts in it, the largest first.</summary>
    public IReadOnlyList<StoredTerm> Terms { get; private set; } = [];

    private int Benchmark => Array.FindIndex(design.Methods, method => method.Name == Methods.Method.Benchmark);

    private ForecastSet Set => past.At(Horizon).Set;

    private int Place => past.Place(origin);

    /// <summary>
    /// In the transformed units, at one of the study's levels or the inner ones; NaN if there is none.
    /// </summary>
    public (double Lower, double Upper) Interval(int percent) => Units.Interval(Horizon, percent);

    public Quotation At(int percent) => new(Value, Interval(percent).Lower, Interval(percent).Upper);

    /// <summary>A figure for this forecast's date, with its interval at the study's first level.</summary>
    public Quotation Quote(MeasureKind kind) => _quotations[(int)kind] ??= Units.Quote(kind, Horizon, design.Level);

    /// <summary>Whether the target's code and dates allow such a figure.</summary>
    public bool Has(MeasureKind kind) => Measure.Objection(kind, design.Definition(Target), design.Timeline) is null;

    /// <summary>
    /// Whether the date ends the quarter or year that such a figure is about. Annual data needs neither.
    /// </summary>
    public bool Ends(MeasureKind kind) =>
        design.Timeline.PeriodsPerYear > 1
        && Has(kind)
        && Measure.At(kind, design.Timeline, origin, Horizon).Last == Horizon;

    public bool HasInterval(int percent) => !double.IsNaN(Interval(percent).Lower);

    public string WhyNoInterval(int percent) => past.At(Horizon).WhyNoInterval(stored.Method, Place, percent);

    /// <summary>
    /// A weighted combination takes its terms from its members, whose forecasts are indexed by method.
    /// </summary>
    public void SettleTerms(IReadOnlyList<StoredForecast> siblings)
    {
        bool weighted = design.Methods[stored.Method].Combination is { UsesPastErrors: true } && Failure.Length == 0;
        IEnumerable<(int Member, double Weight)> parts = weighted
            ? past.At(Horizon).Weights(stored.Method, Place)
            : [(stored.Method, 1)];
        Terms =
        [
            .. parts
                .SelectMany(part => siblings[part.Member].Terms, (part, term) => (part.Weight, Term: term))
                .GroupBy(part => (part.Term.Series, part.Term.Lag))
                .Select(alike => new StoredTerm
                {
                    Series = alike.Key.Series,
                    Lag = alike.Key.Lag,
                    Coefficient = alike.Sum(part => part.Weight * part.Term.Coefficient),
                    Contribution = alike.Sum(part => part.Weight * part.Term.Contribution),
                })
                .OrderByDescending(term => Math.Abs(term.Contribution)),
        ];
    }

    private static double MeanSquare(double[] sizes) => sizes.Sum(size => size * size) / sizes.Length;

    private double[] ErrorSizes(int method) => past.At(Horizon).History.ErrorSizes(method, Place);
}
