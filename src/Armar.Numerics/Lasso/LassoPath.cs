using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Lasso;

/// <summary>Visits the LASSO solutions on the grid of λ, from the largest, until a stopping rule holds.</summary>
internal sealed class LassoPath
{
    private const int GridPoints = 100,
        FewestPoints = 5;
    private const double LargestFit = 0.999,
        SmallestGain = 1e-5;

    /// <summary>A share of the response's variance that cannot be told from rounding error.</summary>
    private const double Negligible = 1e-14;

    private readonly ActiveSet _active;
    private readonly Homotopy _homotopy;
    private readonly Matrix _moments;
    private readonly double _responseMean,
        _variance,
        _ratio;
    private readonly int _maxSelected;
    private readonly double? _fixedLambda;
    private double _lastFit;

    /// <summary>The design is the blocks side by side. The path lives as long as the scratch scope.</summary>
    public LassoPath(
        Scratch scratch,
        ReadOnlySpan<Matrix> blocks,
        ReadOnlySpan<double> response,
        ReadOnlySpan<int> unpenalised,
        LassoOptions options
    )
    {
        Rows = response.Length;
        foreach (Matrix block in blocks)
            Columns += block.Columns;
        _active = new ActiveSet(scratch, Rows, Columns);
        _moments = scratch.Matrix(2, Columns);
        int first = 0;
        foreach (Matrix block in blocks)
        {
            Matrix moments = _moments.SliceColumns(first, block.Columns);
            Standardizer.Standardize(
                block,
                _active.Design.SliceColumns(first, block.Columns),
                moments.Row(0),
                moments.Row(1)
            );
            first += block.Columns;
        }

        Span<double> centred = scratch.Vector(Rows);
        response.CopyTo(centred);
        _responseMean = Kernels.Centre(centred);
        _variance = Kernels.Dot(centred, centred) / Rows;
        _homotopy = new Homotopy(scratch, _active, centred, unpenalised);
        _ratio = PortableMath.Exp(PortableMath.Log(Rows < Columns ? 1e-2 : 1e-4) / (GridPoints - 1));
        (_maxSelected, _fixedLambda) = (options.MaxSelected ?? (Rows / 2), options.Lambda);
    }

    public int Rows { get; }

    public int Columns { get; }

    public int Unpenalised => _homotopy.Unpenalised;

    /// <summary>The number of points visited.</summary>
    public int Points { get; private set; }

    /// <summary>Null until no point is left.</summary>
    public PathEnd? End { get; private set; }

    public int NonZeros => _active.Count;

    /// <summary>RSS/T, kept above rounding error so that exact fits tie.</summary>
    public double MeanSquare => Math.Max(_homotopy.MeanSquare, Negligible * _variance);

    /// <summary>The first call always succeeds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        if (End is not null)
            return false;
        if (Points == 0)
            End = Begin();
        else if (!_homotopy.TryLowerTo(_homotopy.Lambda * _ratio))
            End = PathEnd.Stalled;
        else if (NonZeros > _maxSelected)
            End = PathEnd.TooManySelected;
        if (Points > 0 && End is not null)
            return false;

        double fit = 1 - (MeanSquare / _variance);
        if (++Points == GridPoints)
            End = PathEnd.Complete;
        else if (Points >= FewestPoints && (fit > LargestFit || fit - _lastFit < SmallestGain * fit))
            End = PathEnd.Saturated;
        _lastFit = fit;
        return true;
    }

    /// <summary>The current point. Its coefficients are written over the array given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LassoFit Current(double[] coefficients)
    {
        Array.Clear(coefficients);
        double intercept = _responseMean;
        for (int k = 0; k < NonZeros; k++)
        {
            int column = _active.Columns[k];
            coefficients[column] = _homotopy.Coefficients[k] * _moments[1, column];
            intercept -= coefficients[column] * _moments[0, column];
        }

        return new LassoFit(_fixedLambda ?? _homotopy.Lambda, intercept, coefficients, Rows * MeanSquare);
    }

    private PathEnd? Begin()
    {
        if (!double.IsFinite(_variance) || !double.IsFinite(_homotopy.Lambda))
            return PathEnd.Stalled;
        if (_fixedLambda is { } lambda)
            return _homotopy.TryLowerTo(lambda) ? PathEnd.Complete : PathEnd.Stalled;
        return _homotopy.Lambda * _homotopy.Lambda > Negligible * _variance ? null : PathEnd.Saturated;
    }
}
