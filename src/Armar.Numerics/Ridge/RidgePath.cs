using Armar.Numerics.Algebra;
using Armar.Numerics.Factors;

namespace Armar.Numerics.Ridge;

/// <summary>
/// Minimises RSS + λ‖β‖² over a design's leading rows, for many λ. The free columns are projected out first, and
/// the system is made tridiagonal once, after which each λ costs little.
/// </summary>
internal sealed class RidgePath
{
    private readonly double[] _penalties;
    private readonly int _freeCoefficients;

    /// <summary>The response and the regressors, less their fits on the free columns.</summary>
    private readonly double[] _response;
    private readonly Matrix _regressors;
    private readonly SymmetricEigen _system;
    private readonly Matrix _solutions;

    /// <summary>The response has a value for every row, though only those of the training rows are fitted.</summary>
    public RidgePath(RidgeDesign design, ReadOnlySpan<double> response, int trainingRows, double[] penalties)
    {
        var free = new Projection(design.Free, trainingRows);
        _penalties = penalties;
        _freeCoefficients = free.Rank;
        _response = response.ToArray();
        _regressors = new Matrix(design.Rows, design.IsKernel ? trainingRows : design.Penalised.Columns);
        design.Penalised.SliceColumns(0, _regressors.Columns).CopyTo(_regressors);
        free.Remove(_response);
        free.Remove(_regressors);

        Matrix training = _regressors.SliceRows(0, trainingRows);
        double[] rightSide = _response[..trainingRows];
        if (design.IsKernel)
        {
            Matrix kernel = training.Transposed();
            free.Remove(kernel);
            _system = new SymmetricEigen(kernel);
        }
        else
        {
            _system = new SymmetricEigen(Products.OfColumns(training));
            rightSide = new double[training.Columns];
            Kernels.Combine(training, _response.AsSpan(0, trainingRows), rightSide);
        }

        _solutions = _system.SolveShifted(rightSide, penalties);
    }

    /// <summary>A coefficient for each column or, with a kernel, a dual weight for each training row.</summary>
    public ReadOnlySpan<double> Solution(int point) => _solutions.Row(point);

    /// <summary>A row's response less its fitted value.</summary>
    public double Error(int point, int row) => _response[row] - Kernels.Dot(_regressors.Row(row), Solution(point));

    public double SumOfSquares(int point, int firstRow, int rows)
    {
        double sum = 0;
        for (int row = firstRow; row < firstRow + rows; row++)
        {
            double error = Error(point, row);
            sum += error * error;
        }

        return sum;
    }

    /// <summary>The effective number of slopes: the trace of the hat matrix, less one for the intercept.</summary>
    public double DegreesOfFreedom(int point)
    {
        double sum = _freeCoefficients - 1;
        foreach (double eigenvalue in _system.LeadingValues(_system.Size))
            sum += eigenvalue / (eigenvalue + _penalties[point]);
        return sum;
    }
}
