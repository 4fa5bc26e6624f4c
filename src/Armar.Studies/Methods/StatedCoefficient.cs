namespace Armar.Studies.Methods;

/// <summary>What a user's method says of the coefficient of one column. A figure that it leaves out is NaN.</summary>
/// <param name="Predictor">The predictor that the column is made of.</param>
/// <param name="Lag">Zero for its value at the origin.</param>
/// <param name="Estimate">Always finite.</param>
/// <param name="StandardError">Positive.</param>
/// <param name="Lower">The lower end of a 95% confidence interval.</param>
/// <param name="Upper">Its upper end.</param>
internal sealed record StatedCoefficient(
    int Predictor,
    int Lag,
    double Estimate,
    double StandardError,
    double Lower,
    double Upper
)
{
    /// <summary>The terms that are not zero, without contributions. A predictor's forms at one lag make one.</summary>
    public static Term[] Terms(IEnumerable<StatedCoefficient> coefficients) =>
        [
            .. from coefficient in coefficients
            group coefficient.Estimate by (coefficient.Predictor, coefficient.Lag) into alike
            let sum = alike.Sum()
            where sum != 0
            select new Term(alike.Key.Predictor, alike.Key.Lag, sum, double.NaN),
        ];
}
