using Armar.Numerics.Algebra;
using Armar.Numerics.Arma;

namespace Armar.Numerics.Univariate;

/// <summary>A model a(B) (x − constant) = m(B) e, with the coefficients of every lag from one.</summary>
internal sealed record ArimaFit(ArimaOrder Order, double[] Ar, double[] Ma, double Constant);

/// <summary>
/// Hyndman and Khandakar's (2008) stepwise search: it moves to the first neighbouring order with a lower AICc, until
/// none has. Each neighbour's fit starts from the best so far.
/// </summary>
internal sealed class ArimaSearch<T>
    where T : unmanaged, IComparableLanes<T>
{
    private const int MostTerms = 5;
    private const int MostModels = 94;
    private const double LargestReflection = 0.999;

    /// <summary>The likelihood is flat at a unit root of the moving average, so no fit starts next to one.</summary>
    private const double LargestStart = 0.9;

    private readonly double[] _values;
    private readonly double _mean;
    private readonly int _season;
    private readonly double _smallestRoot;
    private readonly int _mostTerms;
    private readonly int _mostSeasonalTerms;
    private readonly List<ArimaOrder> _tried = [];
    private double _leastAicc = double.PositiveInfinity;
    private double[] _point = [];
    private ArimaFit _best = new(default, [], [], 0);

    private ArimaSearch(double[] values, double mean, int season)
    {
        _values = values;
        _mean = mean;
        _season = season;
        _mostTerms = Math.Min(Math.Min(MostTerms, values.Length / 3), season > 1 ? season - 1 : MostTerms);

        // A seasonal term's roots near the circle as the season grows, so past twelve periods the margin shrinks.
        _smallestRoot = 1 + ((ArmaOptimizer.SmallestRoot - 1) * Math.Min(1, 12.0 / season));

        // A fit's cost grows with its longest lag, so long seasons get fewer terms.
        int affordable = season switch
        {
            1 or > 168 => 0,
            > 24 => 1,
            _ => 2,
        };
        _mostSeasonalTerms = Math.Min(affordable, (values.Length + season + 1) / (3 * season));
    }

    /// <param name="values">The differenced series, with a standard deviation of about one.</param>
    /// <param name="mean">Its mean.</param>
    /// <param name="season">One if there is none.</param>
    /// <param name="allowsConstant">Whether the model may have a constant.</param>
    public static ArimaFit Choose(double[] values, double mean, int season, bool allowsConstant)
    {
        var search = new ArimaSearch<T>(values, mean, season);
        int seasonal = Math.Min(1, search._mostSeasonalTerms);
        int plain = Math.Min(2, search._mostTerms);
        search.Improves(new(0, 0, 0, 0, allowsConstant));
        search.Improves(new(0, 0, 0, 0, false));
        search.Improves(new(1, seasonal, 0, 0, allowsConstant), isFresh: true);
        search.Improves(new(0, 0, 1, seasonal, allowsConstant), isFresh: true);
        search.Improves(new(plain, seasonal, plain, seasonal, allowsConstant));
        while (search.TryMove(allowsConstant)) { }

        return search._best;
    }

    private bool TryMove(bool allowsConstant)
    {
        ArimaOrder at = _best.Order;
        foreach ((int p, int q) in OrderWalk.Moves)
        {
            if (Improves(at with { SeasonalP = at.SeasonalP + p, SeasonalQ = at.SeasonalQ + q }))
                return true;
        }

        foreach ((int p, int q) in OrderWalk.Moves)
        {
            if (Improves(at with { P = at.P + p, Q = at.Q + q }))
                return true;
        }

        return allowsConstant && Improves(at with { HasConstant = !at.HasConstant });
    }

    private bool Improves(ArimaOrder order, bool isFresh = false)
    {
        if (!IsAllowed(order) || _tried.Count == MostModels || _tried.Contains(order))
            return false;
        _tried.Add(order);

        double[] point = isFresh ? new double[order.Parameters] : _best.Order.Convert(_point, order);
        for (int i = 0; i < order.Terms; i++)
            point[i] = Math.Clamp(point[i], -LargestStart, LargestStart);
        Span<Bounds> bounds = stackalloc Bounds[order.Parameters];
        bounds.Fill(Bounds.None);
        bounds[..order.Terms].Fill(new Bounds(-LargestReflection, LargestReflection));
        var likelihood = new ArimaLikelihood<T>(_values, _mean, order, _season);
        double aicc = likelihood.Aicc(GaussNewton<T>.Fit(likelihood, bounds, point), order.Parameters);
        if (!(aicc < _leastAicc))
            return false;

        (double[] ar, double[] ma) = likelihood.Coefficients(point);
        if (!LagPolynomial.RootsExceed(ar, _smallestRoot) || !LagPolynomial.RootsExceed(ma, _smallestRoot))
            return false;
        (_leastAicc, _point) = (aicc, point);
        _best = new ArimaFit(order, ar, ma, order.HasConstant ? _mean + point[^1] : 0);
        return true;
    }

    private bool IsAllowed(ArimaOrder order) =>
        (uint)order.P <= _mostTerms
        && (uint)order.Q <= _mostTerms
        && (uint)order.SeasonalP <= _mostSeasonalTerms
        && (uint)order.SeasonalQ <= _mostSeasonalTerms
        && order.Parameters + 2 < _values.Length;
}
