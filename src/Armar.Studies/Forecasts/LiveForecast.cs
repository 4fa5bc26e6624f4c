using Armar.Studies.Core;
using Armar.Studies.Origins;

namespace Armar.Studies.Forecasts;

/// <summary>One method's forecast of one target's future, at one horizon.</summary>
internal sealed class LiveForecast(ForecastDesign design, ForecastHistory record, int origin, StoredForecast stored)
{
    public int Target => stored.Target;

    public int Horizon => stored.Horizon;

    public int Origin => origin;

    public string Method => design.Methods[stored.Method].Name;

    public int Selected => stored.Selected.Count;

    public string Failure => stored.Failure;

    public double Value => record.Forecast(stored.Method, origin);

    public OwnUnits Units => field ??= new OwnUnits(design, Target, origin);

    /// <summary>The sizes of the errors that the interval rests on.</summary>
    public double[] PastErrors => field ??= ErrorSizes(stored.Method);

    /// <summary>Their RMSFE over the benchmark's; NaN if there are none.</summary>
    public double RelativeRmsfe =>
        Math.Sqrt(
            MeanSquare(PastErrors)
                / MeanSquare(
                    ErrorSizes(Array.FindIndex(design.Methods, method => method.Name == Methods.Method.Benchmark))
                )
        );

    /// <summary>The predictors' parts in it, the largest first.</summary>
    public IReadOnlyList<StoredTerm> Terms { get; private set; } = [];

    public double HalfWidth(int percent) =>
        record.HalfWidth(stored.Method, origin, percent, new double[design.ErrorWindow]);

    /// <summary>A weighted combination takes its terms from its members, whose forecasts are indexed by method.</summary>
    public void SettleTerms(IReadOnlyList<StoredForecast> siblings)
    {
        bool weighted = design.Methods[stored.Method].Combination is { UsesPastErrors: true } && Failure.Length == 0;
        IEnumerable<(int Member, double Weight)> parts = weighted
            ? record.Weights(stored.Method, origin)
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

    private double[] ErrorSizes(int method) =>
        record.ErrorSizes(method, origin, new double[design.ErrorWindow]).ToArray();
}
