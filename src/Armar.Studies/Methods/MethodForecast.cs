using Armar.Numerics.Lasso;

namespace Armar.Studies.Methods;

/// <summary>A predictor's part in a forecast.</summary>
/// <param name="Predictor">Its column in the window.</param>
/// <param name="Lag">Zero for its value at the origin.</param>
/// <param name="Coefficient">Never zero.</param>
/// <param name="Contribution">How far it moves the forecast from where its training mean would put it.</param>
internal readonly record struct Term(int Predictor, int Lag, double Coefficient, double Contribution);

/// <summary>A method's answer. A failed fit is an answer too, with its reason.</summary>
internal sealed record MethodForecast(double Value, IReadOnlyList<Term> Terms)
{
    /// <summary>Stand for a predictor among the <see cref="Importances"/>, for columns that belong to none.</summary>
    public const int TargetLags = -1;
    public const int Factors = -2;

    public MethodForecast(double value)
        : this(value, []) { }

    /// <summary>The columns of the predictors that it used, if it names them and has no terms.</summary>
    public IReadOnlyList<int> Selected { get; init; } = [];

    public Disclosure Discloses { get; init; }

    /// <summary>Those that a user's method gave, if it gave any. Only simulations judge them.</summary>
    public IReadOnlyList<StatedCoefficient>? Coefficients { get; init; }

    /// <summary>Predictors' shares in explaining the outcomes, if the method measures them.</summary>
    public IReadOnlyList<(int Predictor, double Share)> Importances { get; init; } = [];

    /// <summary>The outcome's distribution. If the method gives none, its past errors give the intervals.</summary>
    public Distribution? Distribution { get; init; }

    /// <summary>An interval that the method gives, which is taken to be at the study's first level.</summary>
    public (double Lower, double Upper)? Interval { get; init; }

    /// <summary>Gives the same forecast under some assumptions, if the method can.</summary>
    public Func<Assumption[], MethodForecast>? Under { get; init; }

    /// <summary>The history that it was made from, if the method models the series together.</summary>
    public PanelHistory? History { get; init; }

    /// <summary>
    /// Feeds a later round's data to the same fitted model. It gives null if the model cannot take it.
    /// </summary>
    public Func<LaterRound, EffectsOnLevel?>? News { get; init; }

    /// <summary>Under a scenario, how unusual each series' assumed path is.</summary>
    public IReadOnlyList<Departure> Departures { get; init; } = [];

    /// <summary>
    /// Whether it was made from the series as published, and not from the problem's window. Then no seasonal pattern is
    /// to be put back, and its importances are numbered as series.
    /// </summary>
    public bool IsAsPublished { get; init; }

    /// <summary>Why the method fell back on a simpler one, if it did.</summary>
    public string Fallback { get; init; } = "";

    /// <summary>The LASSO fit behind it, if there is one.</summary>
    public LassoFit? Fit { get; init; }

    /// <summary>How many lags the autoregression chose.</summary>
    public int Lags { get; init; }

    /// <summary>The standard deviation of the autoregression's residuals.</summary>
    public double StandardError { get; init; }

    public string? Failure
    {
        get =>
            field
            ?? (
                !double.IsFinite(Value) ? "the numbers are too large for double precision"
                : Fit?.End == PathEnd.Stalled ? "the LASSO path could not be followed"
                : null
            );
        init;
    }

    public static MethodForecast Failed(string reason) => new(double.NaN) { Failure = reason };

    public static MethodForecast TooManyRows(int most) =>
        Failed($"the method trains on at most {most} rows, so give it a shorter window");

    /// <summary>The same forecast and its spread, moved by some amount.</summary>
    public MethodForecast Shifted(double shift) =>
        this with
        {
            Value = Value + shift,
            Distribution = Distribution?.Shifted(shift),
            Interval = Interval is var (lower, upper) ? (lower + shift, upper + shift) : null,
        };

    /// <summary>The same forecast with its predictors numbered anew, as by series in place of columns.</summary>
    public MethodForecast Renumbered(IReadOnlyList<int> numbers) =>
        Terms.Count + Selected.Count + Importances.Count == 0 && Coefficients is null
            ? this
            : this with
            {
                Terms = Renumbered(Terms, numbers),
                Selected = Selected.Count == 0 ? Selected : [.. Selected.Select(column => numbers[column])],
                Coefficients = Coefficients?.Select(one => one with { Predictor = numbers[one.Predictor] }).ToArray(),
                Importances = Importances.Count == 0 || IsAsPublished ? Importances : Renumbered(Importances, numbers),
            };

    private static Term[] Renumbered(IReadOnlyList<Term> terms, IReadOnlyList<int> numbers)
    {
        var renumbered = new Term[terms.Count];
        for (int k = 0; k < renumbered.Length; k++)
        {
            Term term = terms[k];
            renumbered[k] = term with { Predictor = numbers[term.Predictor] };
        }

        return renumbered;
    }

    private static (int, double)[] Renumbered(
        IReadOnlyList<(int Predictor, double Share)> importances,
        IReadOnlyList<int> numbers
    ) => [.. importances.Select(one => (one.Predictor < 0 ? one.Predictor : numbers[one.Predictor], one.Share))];
}
