using Armar.Numerics.Algebra;

namespace Armar.Studies.Methods.Kinds;

/// <summary>
/// The last step of <see cref="DirectAuto"/>. A ridge spreads its weight over the panel, and so underrates a single series
/// that leads the target. This finds such series by their correlation with what the ridge left.
/// </summary>
internal sealed class AutoLeaders
{
    private const int MostLeaders = 5;

    /// <summary>Every correlation is moved this many standard errors towards zero.</summary>
    private const double Threshold = 2;

    /// <summary>A series is taken to be no more standard deviations than this from its training mean.</summary>
    private const double Farthest = 5;

    private readonly Matrix _training;
    private readonly double[] _latest;
    private readonly double[] _inverseScales;

    /// <param name="series">The leading rows are trained on, and the last is the origin.</param>
    /// <param name="inverseScales">What the series' own units were multiplied by.</param>
    /// <param name="trainingRows">How many rows have outcomes.</param>
    public AutoLeaders(Matrix series, double[] inverseScales, int trainingRows)
    {
        _training = new Matrix(trainingRows, series.Columns);
        _inverseScales = new double[series.Columns];
        _latest = new double[series.Columns];
        double[] means = new double[series.Columns];
        Standardizer.Standardize(series.SliceRows(0, trainingRows), _training, means, _inverseScales);
        for (int j = 0; j < series.Columns; j++)
        {
            double distance = (series[series.Rows - 1, j] - means[j]) * _inverseScales[j];
            _latest[j] = Math.Clamp(distance, -Farthest, Farthest);
            _inverseScales[j] *= inverseScales[j];
        }
    }

    /// <summary>The leaders' own shrunken regressions, averaged with weights that follow their strength.</summary>
    /// <param name="residuals">On the training rows, with mean zero.</param>
    /// <param name="skipped">A column that cannot be a leader.</param>
    public IEnumerable<Term> Terms(double[] residuals, int skipped)
    {
        double[] products = new double[_training.Columns];
        Kernels.Combine(_training, residuals, products);
        double noise = Threshold * Math.Sqrt(Kernels.Dot(residuals, residuals));
        double Strength(int j) => (Math.Abs(products[j]) - noise) / residuals.Length;

        int[] leaders =
        [
            .. Enumerable
                .Range(0, products.Length)
                .Where(j => j != skipped && Strength(j) > 0)
                .OrderByDescending(Strength)
                .Take(MostLeaders),
        ];
        double total = leaders.Sum(Strength);
        foreach (int j in leaders)
        {
            double slope = Math.CopySign(Strength(j), products[j]) * (Strength(j) / total);
            yield return new Term(j, 0, slope * _inverseScales[j], slope * _latest[j]);
        }
    }
}
