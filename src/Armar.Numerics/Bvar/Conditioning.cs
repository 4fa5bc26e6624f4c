using Armar.Numerics.Algebra;
using Armar.Numerics.Processes;

namespace Armar.Numerics.Bvar;

/// <summary>The sum of a series' rates over some steps, which is known or assumed.</summary>
/// <param name="Series">The series.</param>
/// <param name="From">The first step.</param>
/// <param name="To">The last.</param>
/// <param name="Noise">Where a part of it is still to come, the standard deviation of that part.</param>
internal sealed record Condition(SeriesPaths Series, int From, int To, double Noise = 0)
{
    public IEnumerable<int> Steps => Enumerable.Range(From, To - From + 1);
}

/// <summary>
/// Moves a VAR's paths so that they meet some conditions. Each path gets the Gaussian regression on how far it misses
/// them, which for normal shocks gives the exact conditional distribution. Not thread-safe.
/// </summary>
internal sealed class Conditioning
{
    private readonly Condition[] _conditions;
    private readonly int _paths;
    private readonly Cholesky _covariance;
    private readonly Dictionary<SeriesPaths, int> _lastSteps;
    private readonly Dictionary<SeriesPaths, RateCovariances> _covariances = [];
    private Matrix? _departures;

    public Conditioning(Condition[] conditions, int paths)
    {
        _conditions = conditions;
        _paths = paths;
        _lastSteps = conditions
            .GroupBy(one => one.Series)
            .ToDictionary(alike => alike.Key, alike => alike.Max(one => one.To));
        var covariance = new Matrix(conditions.Length, conditions.Length);
        foreach ((int row, Condition condition) in conditions.Index())
        {
            foreach (int step in condition.Steps)
                Kernels.AddScaled(covariance.Row(row), 1, Covariances(condition.Series, step));
        }
        _covariance = new Cholesky(covariance);
    }

    /// <summary>False if some conditions fix others.</summary>
    public bool CanBeMet => _covariance.IsPositiveDefinite;

    /// <summary>For each condition, how far each path's sum is from that of the path without shocks.</summary>
    private Matrix Departures => _departures ??= DrawDepartures();

    /// <summary>By how much a series' rate at a step moves with each sum.</summary>
    public double[] Gains(SeriesPaths series, int step)
    {
        double[] gains = [.. Covariances(series, step)];
        _covariance.Solve(gains);
        return gains;
    }

    /// <summary>Takes from each path's departure what its departures in the sums explain.</summary>
    public void RemoveExplained(double[] gains, Span<double> departures)
    {
        using var scratch = Scratch.Open();
        Span<double> explained = scratch.Vector(_paths);
        Kernels.Combine(Departures, gains, explained);
        Kernels.AddScaled(departures, -1, explained);
    }

    private Matrix DrawDepartures()
    {
        var departures = new Matrix(_conditions.Length, _paths);
        var random = new RandomStream("bvar|noise");
        foreach ((int row, Condition condition) in _conditions.Index())
        {
            // A uniform variable between ±√3 has variance one.
            for (int path = 0; condition.Noise > 0 && path < _paths; path++)
                departures[row, path] = condition.Noise * Math.Sqrt(3) * ((2 * random.Uniform()) - 1);
            foreach (int step in condition.Steps)
                condition.Series.AddDepartures(step, departures.Row(row));
        }
        return departures;
    }

    /// <summary>Those of a series' rate at a step with each sum.</summary>
    private double[] Covariances(SeriesPaths series, int step)
    {
        if (!_covariances.TryGetValue(series, out RateCovariances? known))
        {
            _covariances[series] = known = new RateCovariances(
                [],
                _lastSteps.ToDictionary(one => one.Key, one => new double[one.Value])
            );
        }
        while (known.WithSums.Count < step)
            known.WithSums.Add(Next(series, known));
        return known.WithSums[step - 1];
    }

    /// <summary>Two rates share the shocks that the two before them did, and those of the first step besides.</summary>
    private double[] Next(SeriesPaths series, RateCovariances known)
    {
        int periods = known.WithSums.Count;
        foreach ((SeriesPaths other, double[] withRates) in known.WithRates)
        {
            for (int k = withRates.Length - 1; k >= 0; k--)
                withRates[k] = (k > 0 ? withRates[k - 1] : 0) + series.Covariance(periods, other, k);
        }
        return Array.ConvertAll(_conditions, condition =>
        {
            double[] withRates = known.WithRates[condition.Series];
            double sum = 0;
            for (int step = condition.From; step <= condition.To; step++)
                sum += condition.Series.Spread(step) * withRates[step - 1];
            return series.Spread(periods + 1) * sum;
        });
    }

    /// <param name="WithSums">For each step so far, a series' covariance with each sum.</param>
    /// <param name="WithRates">At the last of those steps, its covariance with each conditioned series' rates.</param>
    private sealed record RateCovariances(List<double[]> WithSums, Dictionary<SeriesPaths, double[]> WithRates);
}
