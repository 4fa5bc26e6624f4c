using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Univariate;

/// <summary>
/// Maximises a likelihood within bounds, by Gauss–Newton steps with Levenberg and Marquardt's damping. The first lane
/// takes the point and each other lane moves one parameter a little, so one pass over the series gives all the slopes.
/// </summary>
internal readonly unsafe ref struct GaussNewton<T>
    where T : unmanaged, IComparableLanes<T>
{
    /// <summary>The move that measures a slope. Parameters must be valid this far past their bounds.</summary>
    private const double Increment = 1e-6;

    /// <summary>The fit ends when a step is expected to gain less deviance than this.</summary>
    private const double Tolerance = 0.02;
    private const int MostSteps = 40;
    private const double FirstDamping = 0.01;

    /// <summary>Curvature that is added to each parameter's, since one may have no effect at all.</summary>
    private const double Ridge = 1;

    private readonly GaussianLikelihood<T> _likelihood;
    private readonly ReadOnlySpan<Bounds> _bounds;
    private readonly int _size;
    private readonly int _vectors;
    private readonly Matrix _errors;
    private readonly Matrix _products;
    private readonly T* _parameters;
    private readonly T* _deviances;
    private readonly Span<double> _gradient;
    private readonly Span<double> _hessian;
    private readonly Span<double> _system;

    private GaussNewton(Scratch scratch, GaussianLikelihood<T> likelihood, ReadOnlySpan<Bounds> bounds)
    {
        _likelihood = likelihood;
        _bounds = bounds;
        _size = bounds.Length;
        _vectors = (_size / T.Count) + 1;
        _errors = scratch.Matrix(likelihood.Observations, Kernels.WholeLines(_size + 1));

        // Products is fast from four rows up.
        _products = scratch.UnclearedMatrix(Math.Max(4, _size), _errors.Columns);
        _parameters = scratch.Lanes<T>(_size);
        _deviances = scratch.Lanes<T>(_vectors);
        _gradient = scratch.Vector(_size);
        _hessian = scratch.Vector(_size * _size);
        _system = scratch.Vector(_size * _size);
    }

    private T* Errors => (T*)Unsafe.AsPointer(ref _errors[0, 0]);

    /// <summary>Moves the point to a maximum, and returns its deviance. That is infinite if the start fails.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Fit(GaussianLikelihood<T> likelihood, ReadOnlySpan<Bounds> bounds, Span<double> point)
    {
        using var scratch = Scratch.Open();
        var search = new GaussNewton<T>(scratch, likelihood, bounds);
        Span<double> trial = stackalloc double[point.Length];
        double least = search.Evaluate(point);
        if (!double.IsFinite(least))
            return double.PositiveInfinity;

        search.Differentiate();
        double damping = FirstDamping;
        for (int step = 0; step < MostSteps; step++)
        {
            double expected = search.PlaceTrial(point, damping, trial);
            if (!(expected > Tolerance))
                break;
            double deviance = search.Evaluate(trial);
            double gain = double.IsFinite(deviance) ? least - deviance : 0;
            if (gain < expected / 4)
                damping = Math.Max(4 * damping, 0.25);
            else if (gain > expected / 2)
                damping /= 4;
            if (gain <= 0)
                continue;

            least = deviance;
            trial.CopyTo(point);
            search.Differentiate();
        }

        return least;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Evaluate(ReadOnlySpan<double> point)
    {
        for (int vector = _vectors - 1; vector >= 0; vector--)
        {
            for (int i = 0; i < _size; i++)
            {
                _parameters[i] = T.All(point[i]);
                if ((i + 1) / T.Count == vector)
                    ((double*)(_parameters + i))[(i + 1) % T.Count] += Increment;
            }

            _deviances[vector] = _likelihood.Deviance(_parameters, Errors + vector, _errors.Stride / T.Count);
        }

        return *(double*)_deviances;
    }

    /// <summary>The deviance's slopes and curvature at the point that was last evaluated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Differentiate()
    {
        T* row = Errors;
        for (int t = 0; t < _errors.Rows; t++, row += _errors.Stride / T.Count)
        {
            var atPoint = T.All(*(double*)row);
            for (int vector = 0; vector < _vectors; vector++)
                row[vector] -= atPoint;
        }

        T variance = _likelihood.Variance;
        double scale = 2 / (*(double*)&variance * Increment * Increment);
        Products.Across(_errors.SliceColumns(1, _products.Rows), _errors, scale, _products);
        double* deviances = (double*)_deviances;
        for (int i = 0; i < _size; i++)
        {
            _gradient[i] = (deviances[i + 1] - deviances[0]) / Increment;
            for (int j = 0; j < _size; j++)
                _hessian[(i * _size) + j] = _products[i, j + 1];
        }
    }

    /// <summary>
    /// Takes a damped step, and returns the gain that is expected of it. While the step crosses a bound, the first
    /// parameter to do so stops there and the others are solved for again.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double PlaceTrial(ReadOnlySpan<double> point, double damping, Span<double> trial)
    {
        Span<double> step = stackalloc double[_size];
        Span<bool> isHeld = stackalloc bool[_size];
        for (int i = 0; i < _size; i++)
            isHeld[i] = _gradient[i] > 0 ? point[i] <= _bounds[i].Lowest : point[i] >= _bounds[i].Highest;

        point.CopyTo(trial);
        while (true)
        {
            if (!TrySolve(damping, isHeld, step))
                return 0;
            int first = -1;
            double shortest = double.PositiveInfinity;
            for (int i = 0; i < _size; i++)
            {
                if (isHeld[i])
                    continue;
                double wanted = point[i] + step[i];
                trial[i] = Math.Min(Math.Max(wanted, _bounds[i].Lowest), _bounds[i].Highest);
                if (trial[i] != wanted && (trial[i] - point[i]) / step[i] < shortest)
                    (first, shortest) = (i, (trial[i] - point[i]) / step[i]);
            }

            if (first < 0)
                break;
            isHeld[first] = true;
            step[first] = trial[first] - point[first];
        }

        double gain = 0;
        for (int i = 0; i < _size; i++)
            gain -= step[i] * (_gradient[i] + (SmallSymmetric.Dot(_hessian.Slice(i * _size, _size), step) / 2));
        return gain;
    }

    /// <summary>The best steps of the free parameters, given those of the held ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TrySolve(double damping, ReadOnlySpan<bool> isHeld, Span<double> step)
    {
        Span<int> free = stackalloc int[_size];
        Span<double> slopes = stackalloc double[_size];
        int count = 0;
        for (int i = 0; i < _size; i++)
        {
            if (isHeld[i])
                continue;
            free[count++] = i;
            step[i] = 0;
        }

        for (int i = 0; i < count; i++)
        {
            ReadOnlySpan<double> curvatures = _hessian.Slice(free[i] * _size, _size);
            slopes[i] = _gradient[free[i]] + SmallSymmetric.Dot(curvatures, step);
            for (int j = 0; j < count; j++)
                _system[(i * count) + j] = curvatures[free[j]];
            _system[(i * count) + i] = (curvatures[free[i]] + Ridge) * (1 + damping);
        }

        if (!SmallSymmetric.TryInvert(_system, count))
            return false;
        for (int i = 0; i < count; i++)
            step[free[i]] = -SmallSymmetric.Dot(_system.Slice(i * count, count), slopes);
        return true;
    }
}
