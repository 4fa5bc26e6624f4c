using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Lasso;

/// <summary>Visits a regression's solutions on the grid of λ, from the largest, until a stopping rule holds.</summary>
internal sealed class LassoPath(PenalisedRegression regression, LassoOptions options)
{
    private const int GridPoints = 100;
    private const int FewestPoints = 5;
    private const double LargestFit = 0.999;
    private const double SmallestGain = 1e-5;

    private readonly IPathSolver _solver = regression.Solver;
    private readonly int _maxSelected = options.Cap(regression.Rows);
    private readonly double _ratio = PortableMath.Exp(
        PortableMath.Log(regression.Rows < regression.Columns ? 1e-2 : 1e-4) / (GridPoints - 1)
    );
    private double _lastFit;

    public int Rows => regression.Rows;

    public int Columns => regression.Columns;

    public int Unpenalised => _solver.Unpenalised;

    /// <summary>The number of points visited.</summary>
    public int Points { get; private set; }

    /// <summary>Null until no point is left.</summary>
    public PathEnd? End { get; private set; }

    public int NonZeros => _solver.Columns.Length;

    public double MeanSquare => regression.MeanSquare;

    public double Lambda => options.Lambda ?? _solver.Lambda;

    /// <summary>The first call always succeeds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        if (End is not null)
            return false;
        if (Points == 0)
            End = Begin();
        else if (!_solver.TryLowerTo(_solver.Lambda * _ratio))
            End = PathEnd.Stalled;
        else if (NonZeros > _maxSelected)
            End = PathEnd.TooManySelected;
        if (Points > 0 && End is not null)
            return false;

        double fit = 1 - (MeanSquare / regression.Variance);
        if (++Points == GridPoints)
            End = PathEnd.Complete;
        else if (Points >= FewestPoints && (fit > LargestFit || fit - _lastFit < SmallestGain * fit))
            End = PathEnd.Saturated;
        _lastFit = fit;
        return true;
    }

    /// <summary>The current point. Its coefficients are written over the array given.</summary>
    public LassoFit Current(double[] coefficients) => regression.Current(Lambda, coefficients);

    private PathEnd? Begin()
    {
        if (!double.IsFinite(regression.Variance) || !double.IsFinite(_solver.Lambda))
            return PathEnd.Stalled;
        if (options.Lambda is { } lambda)
            return _solver.TryLowerTo(lambda) ? PathEnd.Complete : PathEnd.Stalled;
        bool hasSignal = _solver.Lambda * _solver.Lambda > PenalisedRegression.Negligible * regression.Variance;
        return hasSignal ? null : PathEnd.Saturated;
    }
}
