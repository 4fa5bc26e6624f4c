using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Results;

namespace Armar.Studies.Forecasts;

/// <summary>One method's forecast of one target's future, at one horizon.</summary>
internal sealed class LiveForecast(LiveDesign design, PastForecasts past, Outlook outlook, StoredForecast stored)
{
    private readonly Quotation?[] _quotations = new Quotation?[Enum.GetValues<MeasureKind>().Length];

    public Outlook Outlook => outlook;

    public int Target => stored.Target;

    public string Name => design.Series[Target].Name;

    public string Date => design.Timeline.Label(Origin + Horizon);

    public int Horizon => stored.Horizon;

    public int Origin => outlook.Origin;

    public string Method => design.Methods[stored.Method].Name;

    public int Selected => IsBaseline ? Set.Selected[stored.Method][Place] : stored.Selected.Count;

    public string Failure => stored.Failure;

    public double Value => outlook.Forecast(Horizon);

    public bool IsBaseline => outlook.Scenario == 0;

    public Quotations Units => outlook.Figures;

    /// <summary>The forecast and its interval in the transformed units.</summary>
    public Quotation Transformed => At(design.Level);

    /// <summary>Whether its level, or an end of that level's interval, lies on a limit.</summary>
    public bool IsAtLimit =>
        Quote(MeasureKind.Level) is var level
        && outlook.Limits(Horizon) is var limits
        && (
            double.MinNumber(level.Value, level.Lower) <= limits.Lower
            || double.MaxNumber(level.Value, level.Upper) >= limits.Upper
        );

    /// <summary>The sizes of the errors that the interval rests on.</summary>
    public double[] PastErrors => field ??= past.At(Horizon).History.ErrorSizes(stored.Method, Place);

    /// <summary>The places of those errors at which the benchmark has one too.</summary>
    public int[] Compared => field ??= past.At(Horizon).History.SharedAt(Place, stored.Method, Set.Benchmark);

    /// <summary>Its RMSFE over the benchmark's, at those places; NaN if there are none.</summary>
    public double RelativeRmsfe => Math.Sqrt(MeanSquare(stored.Method) / MeanSquare(Set.Benchmark));

    /// <summary>The predictors' parts in it, the largest first.</summary>
    public IReadOnlyList<StoredTerm> Terms { get; private set; } = [];

    /// <summary>The methods that a combination weighs by their past errors, and else the method itself.</summary>
    public (int Member, double Weight)[] Members =>
        design.Methods[stored.Method].Combination is { UsesPastErrors: true } && Failure.Length == 0
            ? past.At(Horizon).Weights(stored.Method, Place)
            : [(stored.Method, 1)];

    private ForecastSet Set => past.At(Horizon).Set;

    private int Place => past.Place(Origin);

    /// <summary>
    /// In the transformed units, with its interval at one of the study's levels or the inner ones.
    /// </summary>
    public Quotation At(int percent)
    {
        double[] ends = Array.ConvertAll(Marginal.Ends(percent), below => Quantile(null, below));
        return double.IsNaN(ends.Sum()) ? new(Value, double.NaN, double.NaN) : new(Value, ends[0], ends[1]);
    }

    /// <summary>Of a figure, or else of the forecast in the transformed units; NaN if it is not known.</summary>
    public double Quantile(MeasureKind? kind, double probability) =>
        kind is { } figure ? Units.Quantile(figure, Horizon, probability) : outlook.Quantile(Horizon, probability);

    /// <summary>A figure for this forecast's date, with its interval at the study's first level.</summary>
    public Quotation Quote(MeasureKind? kind) =>
        kind is { } figure ? _quotations[(int)figure] ??= Quote(figure, design.Level) : Transformed;

    /// <summary>The same at any level. No kind stands for the transformed units.</summary>
    public Quotation Quote(MeasureKind? kind, int percent) =>
        kind is { } figure ? Units.Quote(figure, Horizon, percent) : At(percent);

    /// <summary>
    /// The figure that people quote of one method's forecasts of a target; null if they determine none.
    /// </summary>
    public static MeasureKind? Quoted(LiveForecast[] path) =>
        path[0].Outlook.IsQuotedAsGrowth && path.Any(live => live.Quote(MeasureKind.YearOnYear).Exists)
            ? MeasureKind.YearOnYear
        : path.Any(live => live.Quote(MeasureKind.Level).Exists) ? MeasureKind.Level
        : null;

    /// <summary>
    /// Whether the date ends the quarter or year that such a figure is about. Annual data needs neither.
    /// </summary>
    public bool Ends(MeasureKind kind) =>
        design.Timeline.PeriodsPerYear > 1 && outlook.Has(kind) && Units.At(kind, Horizon).Last == Horizon;

    public bool HasInterval(int percent) => !double.IsNaN(At(percent).Lower);

    public string WhyNoInterval(int percent) =>
        IsBaseline
            ? past.At(Horizon).WhyNoInterval(stored.Method, Place, percent)
            : $"{Method} gives none under the scenario {outlook.ScenarioName}.";

    /// <summary>
    /// A weighted combination takes its terms from its members, whose forecasts are indexed by method.
    /// </summary>
    public void SettleTerms(IReadOnlyList<StoredForecast> siblings)
    {
        Terms =
        [
            .. Members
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

    private double MeanSquare(int method) => Set.Errors(method, Compared).Sum(error => error * error) / Compared.Length;
}
