namespace Armar.Numerics.Methods;

internal enum Pooling
{
    Mean,
    Median,

    /// <summary>By past errors. One origin alone knows none, so here it is the mean; a backtest then reweighs it.</summary>
    Weighted,
}

/// <summary>Several methods' forecasts made into one. It fails if any of them does.</summary>
internal sealed record Combination(Pooling Pooling, IReadOnlyList<Method> Members)
{
    public Method AsMethod(string name) =>
        new(
            name,
            (problem, options) => Pool(Pooling, [.. Members.Select(member => problem.Solve(member, options))]),
            Members.Any(member => member.Selects),
            Members.Any(member => member.Filters)
        )
        {
            Combination = this,
        };

    public static Forecast Pool(Pooling pooling, Forecast[] parts)
    {
        if (Array.Find(parts, part => part.Failure is not null) is { } failed)
            return failed;
        if (pooling == Pooling.Median)
            parts = parts.OrderBy(part => part.Value).ToArray()[((parts.Length - 1) / 2)..((parts.Length / 2) + 1)];

        double sum = 0;
        var terms = new List<Term>();
        foreach (Forecast part in parts)
        {
            sum += part.Value;
            foreach (Term term in part.Terms)
                Add(terms, term, 1.0 / parts.Length);
        }

        return new Forecast(sum / parts.Length, terms);
    }

    private static void Add(List<Term> terms, Term term, double weight)
    {
        int at = terms.FindIndex(known => known.Predictor == term.Predictor && known.Lag == term.Lag);
        if (at < 0)
        {
            at = terms.Count;
            terms.Add(new Term(term.Predictor, term.Lag, 0, 0));
        }

        terms[at] = term with
        {
            Coefficient = terms[at].Coefficient + (weight * term.Coefficient),
            Contribution = terms[at].Contribution + (weight * term.Contribution),
        };
    }
}
