namespace Armar.Numerics.Univariate;

/// <summary>
/// The orders of a seasonal ARMA model of a differenced series. Its parameters are the reflection coefficients of its
/// four polynomials, in the order given here, and then the constant. Any that lie between −1 and 1 make a model that is
/// stationary and invertible.
/// </summary>
/// <param name="P">The number of autoregressive terms.</param>
/// <param name="SeasonalP">The number of seasonal autoregressive terms.</param>
/// <param name="Q">The number of moving-average terms.</param>
/// <param name="SeasonalQ">The number of seasonal moving-average terms.</param>
/// <param name="HasConstant">Whether the differences have a mean, which is a drift in the series.</param>
internal readonly record struct ArimaOrder(int P, int SeasonalP, int Q, int SeasonalQ, bool HasConstant)
{
    public int Terms => P + SeasonalP + Q + SeasonalQ;

    public int Parameters => Terms + (HasConstant ? 1 : 0);

    /// <summary>The same model in other orders, as far as they allow: new parameters are zero.</summary>
    public double[] Convert(ReadOnlySpan<double> point, ArimaOrder other)
    {
        ReadOnlySpan<int> counts = [P, SeasonalP, Q, SeasonalQ, Parameters - Terms];
        ReadOnlySpan<int> others = [other.P, other.SeasonalP, other.Q, other.SeasonalQ, other.Parameters - other.Terms];
        double[] converted = new double[other.Parameters];
        for (int part = 0, from = 0, to = 0; part < counts.Length; from += counts[part], to += others[part], part++)
            point.Slice(from, Math.Min(counts[part], others[part])).CopyTo(converted.AsSpan(to));
        return converted;
    }
}
