using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Lasso;

/// <summary>
/// A regression's leading blocks, which are also columns of a Gram matrix that other regressions use.
/// </summary>
/// <param name="Gram">Made of the same rows.</param>
/// <param name="Blocks">How many of the regression's blocks it holds.</param>
/// <param name="Places">Where it holds each of their columns.</param>
internal sealed record SharedColumns(GramMatrix Gram, int Blocks, int[] Places)
{
    public Selection Selection { get; } = new(Places);
}

/// <summary>
/// A regression's columns as a solver sees them: standardised, and known only by their inner products.
/// Sharing some with other regressions saves time and changes no bit.
/// </summary>
internal sealed class StandardDesign
{
    /// <summary>
    /// With less than this share of a column left, subtracting inner products would lose too many digits.
    /// </summary>
    private const double LeastShareLeft = 1e-3;

    private readonly GramMatrix _shared;
    private readonly int[] _places;
    private readonly Selection _selection;
    private readonly GramMatrix _own;

    /// <summary>The correlations of each column of its own, in a row, with all those of the shared matrix.</summary>
    private readonly Matrix _across;
    private readonly Matrix _buffer;

    /// <summary>
    /// Each column's correlations with the directions that were partialled out, one direction in each.
    /// </summary>
    private double[][] _loadings = [];

    /// <summary>What each standardised column has been multiplied by since.</summary>
    private double[]? _factors;

    /// <param name="scratch">It lives as long as this scope.</param>
    /// <param name="blocks">The columns, side by side.</param>
    /// <param name="mostSelected">How many a solver may select, which decides how much is worked out ahead.</param>
    /// <param name="shared">Where to find some of the work done already.</param>
    public StandardDesign(Scratch scratch, ReadOnlySpan<Matrix> blocks, int mostSelected, SharedColumns? shared = null)
    {
        Rows = blocks[0].Rows;
        foreach (Matrix block in blocks)
            Columns += block.Columns;
        _shared = shared?.Gram ?? new GramMatrix(new Matrix(Rows, 0));
        _places = shared?.Places ?? [];
        _selection = shared?.Selection ?? new Selection([]);
        _own = new GramMatrix(scratch.UnclearedMatrix(Rows, Columns - _places.Length));
        _own.Fill(blocks[(shared?.Blocks ?? 0)..], Rows);

        int entering = Math.Min(mostSelected, Rows);
        if (_shared.Expect(entering))
            _shared.KeepWhole(Matrix.Uncleared(_shared.Size, _shared.Size));
        if (_own.Expect(entering))
            _own.KeepWhole(scratch.UnclearedMatrix(_own.Size, _own.Size));
        _across = scratch.UnclearedMatrix(_own.Size, _shared.Size);
        if (_shared.Size > 0)
            Products.Across(_own.Standardized, _shared.Standardized, 1.0 / Rows, _across);

        _buffer = scratch.UnclearedMatrix(1, Math.Max(_shared.Size, _own.Size));
        Means = new double[Columns];
        InverseScales = new double[Columns];
        Join(_shared.Means, _own.Means, Means);
        Join(_shared.InverseScales, _own.InverseScales, InverseScales);
    }

    public int Rows { get; }

    public int Columns { get; }

    public double[] Means { get; }

    /// <summary>What each centred column was multiplied by.</summary>
    public double[] InverseScales { get; }

    /// <summary>A column's mean product with each column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ProductsOf(int column, Span<double> target)
    {
        Span<double> withOwn = target[_places.Length..Columns];
        if (column < _places.Length)
        {
            _selection.Copy(_shared.Row(_places[column], _buffer.Row(0)), target);
            _across.CopyColumn(_places[column], withOwn);
        }
        else
        {
            int own = column - _places.Length;
            Join(_across.Row(own), _own.Row(own, _buffer.Row(0)), target);
        }

        foreach (double[] loadings in _loadings)
            Kernels.AddScaled(target[..Columns], -loadings[column], loadings);
        if (_factors is null)
            return;
        Kernels.Multiply(target[..Columns], _factors);
        Kernels.Scale(target[..Columns], _factors[column]);
    }

    /// <summary>A series' mean product with each column. It must have no part in what was partialled out.</summary>
    public void ProductsWith(ReadOnlySpan<double> series, Span<double> target)
    {
        _selection.Copy(_shared.MeanProducts(series, _buffer.Row(0)), target);
        _own.MeanProducts(series, target[_places.Length..]);
        if (_factors is not null)
            Kernels.Multiply(target[..Columns], _factors);
    }

    /// <summary>A weight on a coefficient's penalty is the same as its column divided by that weight.</summary>
    public void WeighPenalties(double[] weights) => Rescale(Array.ConvertAll(weights, weight => 1 / weight));

    /// <summary>
    /// Replaces each column by its standardised residuals on some controls, from inner products alone. Its mean
    /// becomes what the controls predict of it in their last row, so that a fit forecasts from the columns' own
    /// values there. False, with nothing changed, if the controls nearly span a column.
    /// </summary>
    public bool TryPartialOut(Projection controls)
    {
        double rootRows = Math.Sqrt(Rows);
        double[] left = new double[Columns];
        double[] predicted = new double[Columns];
        Array.Fill(left, 1);
        List<double[]> all = [];
        foreach (double[] direction in controls.CentredDirections)
        {
            double[] loadings = new double[Columns];
            ProductsWith(direction.AsSpan(0, Rows), loadings);
            Kernels.Scale(loadings, rootRows);
            Kernels.AddScaled(predicted, rootRows * direction[^1], loadings);
            for (int j = 0; j < Columns; j++)
                left[j] -= loadings[j] * loadings[j];
            all.Add(loadings);
        }

        if (!Array.TrueForAll(left, share => share > LeastShareLeft))
            return false;
        for (int j = 0; j < Columns; j++)
            Means[j] += InverseScales[j] > 0 ? predicted[j] / InverseScales[j] : 0;
        _loadings = [.. all];
        Rescale(Array.ConvertAll(left, share => 1 / Math.Sqrt(share)));
        return true;
    }

    private void Rescale(double[] factors)
    {
        Kernels.Multiply(InverseScales, factors);
        if (_factors is not null)
            Kernels.Multiply(factors, _factors);
        _factors = factors;
    }

    private void Join(ReadOnlySpan<double> ofShared, ReadOnlySpan<double> ofOwn, Span<double> target)
    {
        _selection.Copy(ofShared, target);
        ofOwn.CopyTo(target[_places.Length..]);
    }
}
