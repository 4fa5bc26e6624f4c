using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Lasso;

/// <summary>
/// Solves the elastic net exactly. Its path is not piecewise linear, as the ridge part falls with λ too. But given
/// the columns in the model and their signs the solution is a ridge regression, so those are corrected from one λ
/// to the next until the conditions for a minimum hold.
/// </summary>
internal sealed class ElasticNetSolver : IPathSolver
{
    /// <summary>λ falls by no more than this at once, so that few columns enter together.</summary>
    private const double LongestStep = 0.8;

    /// <summary>A correlation that passes its bound by less than this share does so by rounding.</summary>
    private const double Slack = 1e-10;

    private readonly StandardDesign _design;
    private readonly double _l1Ratio;
    private readonly double _variance;

    /// <summary>Each column's mean product with the response, and with the present residuals.</summary>
    private readonly double[] _withResponse;
    private readonly double[] _withResiduals;

    /// <summary>Rows of X′X/T, worked out as their columns first enter.</summary>
    private readonly double[]?[] _products;
    private readonly List<int> _columns;
    private readonly List<double> _coefficients;

    /// <summary>By column: ±1 for a penalised one in the model, and otherwise zero.</summary>
    private readonly int[] _signs;
    private int _solvesLeft;

    /// <summary>Starts from the LASSO's first point, where only the unpenalised columns are in the model.</summary>
    public ElasticNetSolver(
        StandardDesign design,
        ReadOnlySpan<double> centredResponse,
        IPathSolver start,
        double l1Ratio
    )
    {
        _design = design;
        _l1Ratio = l1Ratio;
        _variance = Kernels.Dot(centredResponse, centredResponse) / design.Rows;
        _withResponse = new double[design.Columns];
        design.ProductsWith(centredResponse, _withResponse);
        _withResiduals = new double[design.Columns];
        _products = new double[design.Columns][];
        _signs = new int[design.Columns];
        _columns = [.. start.Columns];
        _coefficients = [.. start.Coefficients];
        Lambda = start.Lambda / l1Ratio;
        MeanSquare = start.MeanSquare;
        Unpenalised = start.Unpenalised;
    }

    public double Lambda { get; private set; }

    public double MeanSquare { get; private set; }

    public int Unpenalised { get; }

    public ReadOnlySpan<int> Columns => CollectionsMarshal.AsSpan(_columns);

    public ReadOnlySpan<double> Coefficients => CollectionsMarshal.AsSpan(_coefficients);

    /// <summary>A correlation, or a λ, this small cannot be told from zero.</summary>
    private double RoundingError => PenalisedRegression.Negligible * Math.Sqrt(_variance);

    public bool TryLowerTo(double lambda)
    {
        while (Lambda > lambda)
        {
            Lambda = Lambda > RoundingError ? Math.Max(lambda, LongestStep * Lambda) : lambda;
            _solvesLeft = 100 + (10 * _design.Columns);
            do
            {
                if (!TryFitPresentColumns())
                    return false;
                UpdateResiduals();
            } while (EnterViolators());
        }

        return true;
    }

    /// <summary>Moves towards the solution for the present signs, dropping columns whose signs would change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryFitPresentColumns()
    {
        while (_solvesLeft-- > 0 && SolveForSigns() is { } goal)
        {
            double step = 1;
            for (int k = Unpenalised; k < goal.Length; k++)
                step = Math.Min(step, StepToZero(k, goal[k]));

            for (int k = goal.Length - 1; k >= 0; k--)
            {
                if (k >= Unpenalised && StepToZero(k, goal[k]) <= step)
                    Leave(k);
                else
                    _coefficients[k] += step * (goal[k] - _coefficients[k]);
            }

            if (_columns.Count == goal.Length)
                return true;
        }

        return false;
    }

    /// <summary>
    /// The share of the way to its goal at which a coefficient reaches zero; infinite if it never does.
    /// </summary>
    private double StepToZero(int position, double goal)
    {
        double now = _coefficients[position];
        if (_signs[_columns[position]] * goal > 0)
            return double.PositiveInfinity;
        return now == 0 ? 0 : now / (now - goal);
    }

    /// <summary>Null if λ is so small that the columns in the model are collinear.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[]? SolveForSigns()
    {
        using var scratch = Scratch.Open();
        ReadOnlySpan<int> columns = Columns;
        Matrix system = scratch.Matrix(columns.Length, columns.Length);
        double[] solution = new double[columns.Length];
        double ridge = Lambda * (1 - _l1Ratio) / Math.Sqrt(_variance);
        for (int i = 0; i < columns.Length; i++)
        {
            double[] products = ProductsOf(columns[i]);
            Span<double> row = system.Row(i);
            for (int k = i; k < columns.Length; k++)
                row[k] = products[columns[k]];
            row[i] += i < Unpenalised ? 0 : ridge;
            solution[i] = _withResponse[columns[i]] - (Lambda * _l1Ratio * _signs[columns[i]]);
        }

        var factor = new Cholesky(system);
        factor.Solve(solution);
        return factor.IsPositiveDefinite ? solution : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateResiduals()
    {
        _withResponse.CopyTo(_withResiduals, 0);
        for (int k = 0; k < _columns.Count; k++)
            Kernels.AddScaled(_withResiduals, -_coefficients[k], ProductsOf(_columns[k]));
        MeanSquare = _variance;
        for (int k = 0; k < _columns.Count; k++)
            MeanSquare -= _coefficients[k] * (_withResponse[_columns[k]] + _withResiduals[_columns[k]]);
    }

    /// <summary>Lets in the columns whose correlation with the residuals passes αλ. False if there are none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool EnterViolators()
    {
        int before = _columns.Count;
        double bound = (Lambda * _l1Ratio * (1 + Slack)) + RoundingError;
        for (int j = 0; j < _signs.Length; j++)
        {
            if (_signs[j] != 0 || !(Math.Abs(_withResiduals[j]) > bound) || Columns[..Unpenalised].Contains(j))
                continue;
            _signs[j] = Math.Sign(_withResiduals[j]);
            _columns.Add(j);
            _coefficients.Add(0);
        }

        return _columns.Count > before;
    }

    private void Leave(int position)
    {
        _signs[_columns[position]] = 0;
        _columns.RemoveAt(position);
        _coefficients.RemoveAt(position);
    }

    private double[] ProductsOf(int column)
    {
        if (_products[column] is { } known)
            return known;
        double[] products = new double[_design.Columns];
        _design.ProductsOf(column, products);
        return _products[column] = products;
    }
}
