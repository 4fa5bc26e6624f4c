namespace Armar.Studies.Methods;

internal enum Pooling
{
    Mean,
    Median,

    /// <summary>
    /// By past errors. One origin alone knows none, so there it is the mean, and the fold reweighs it.
    /// </summary>
    Weighted,

    /// <summary>
    /// The member with the least past error. One origin alone takes the first, and the fold picks again.
    /// </summary>
    Best,
}

/// <summary>
/// Several methods' forecasts made into one. It fails if any of them does, but for <see cref="Pooling.Best"/>.
/// </summary>
internal sealed record Combination(Pooling Pooling, IReadOnlyList<Method> Members)
{
    public bool UsesPastErrors => Pooling is Pooling.Weighted or Pooling.Best;

    public static MethodForecast Pool(Pooling pooling, MethodForecast[] parts)
    {
        if (pooling == Pooling.Best)
            return Array.Find(parts, part => part.Failure is null) ?? parts[0];
        if (Array.Find(parts, part => part.Failure is not null) is { } failed)
            return failed;
        if (pooling == Pooling.Median)
            parts = Middle(parts);

        double sum = 0;
        double weight = 1.0 / parts.Length;
        var terms = new OrderedDictionary<(int Predictor, int Lag), Term>();
        foreach (MethodForecast part in parts)
        {
            sum += part.Value;
            foreach (Term term in part.Terms)
            {
                Term earlier = terms.GetValueOrDefault((term.Predictor, term.Lag));
                terms[(term.Predictor, term.Lag)] = term with
                {
                    Coefficient = earlier.Coefficient + (weight * term.Coefficient),
                    Contribution = earlier.Contribution + (weight * term.Contribution),
                };
            }
        }

        return new MethodForecast(sum / parts.Length, [.. terms.Values])
        {
            Selected = [.. parts.SelectMany(part => part.Selected)],
        };
    }

    /// <summary>The mean or the median of bare numbers, which it may reorder.</summary>
    public static double Pool(Pooling pooling, Span<double> parts)
    {
        if (pooling == Pooling.Median)
        {
            parts.Sort();
            parts = parts[MiddleOf(parts.Length)];
        }

        double sum = 0;
        foreach (double part in parts)
            sum += part;
        return sum / parts.Length;
    }

    private static Range MiddleOf(int count) => ((count - 1) / 2)..((count / 2) + 1);

    /// <summary>The one or two forecasts whose mean is the median.</summary>
    private static MethodForecast[] Middle(MethodForecast[] parts)
    {
        MethodForecast[] sorted = [.. parts.OrderBy(part => part.Value)];
        return sorted[MiddleOf(parts.Length)];
    }
}
