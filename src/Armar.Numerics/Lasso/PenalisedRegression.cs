using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Lasso;

/// <summary>Standardises a regression for its solver, and gives the solutions in the data's own units.</summary>
internal sealed class PenalisedRegression
{
    /// <summary>A share of the response's variance that cannot be told from rounding error.</summary>
    public const double Negligible = 1e-14;

    private readonly Matrix _moments;
    private readonly double _responseMean;

    /// <summary>The design is the blocks side by side. It lives as long as the scratch scope.</summary>
    public PenalisedRegression(
        Scratch scratch,
        ReadOnlySpan<Matrix> blocks,
        ReadOnlySpan<double> response,
        ReadOnlySpan<int> unpenalised,
        PenaltyShape shape
    )
    {
        Rows = response.Length;
        foreach (Matrix block in blocks)
            Columns += block.Columns;
        var active = new ActiveSet(scratch, Rows, Columns);
        _moments = scratch.Matrix(2, Columns);
        Standardize(blocks, active.Design);
        if (shape.PilotLambda is { } pilot)
            DivideColumns(active.Design, AdaptiveWeights(blocks, response, unpenalised, pilot));

        Span<double> centred = scratch.Vector(Rows);
        response.CopyTo(centred);
        _responseMean = Kernels.Centre(centred);
        Variance = Kernels.Dot(centred, centred) / Rows;
        var lasso = new Homotopy(scratch, active, centred, unpenalised);
        Solver = shape.L1Ratio < 1 ? new ElasticNetSolver(active.Design, centred, lasso, shape.L1Ratio) : lasso;
    }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>The response's, with divisor T.</summary>
    public double Variance { get; }

    public IPathSolver Solver { get; }

    /// <summary>RSS/T, kept above rounding error so that exact fits tie.</summary>
    public double MeanSquare => Math.Max(Solver.MeanSquare, Negligible * Variance);

    private Span<double> Means => _moments.Row(0);

    private Span<double> InverseScales => _moments.Row(1);

    /// <summary>The solver's present solution. Its coefficients are written over the array given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LassoFit Current(double lambda, double[] coefficients)
    {
        Array.Clear(coefficients);
        ReadOnlySpan<int> columns = Solver.Columns;
        ReadOnlySpan<double> standardized = Solver.Coefficients;
        double intercept = _responseMean;
        for (int k = 0; k < columns.Length; k++)
        {
            int column = columns[k];
            coefficients[column] = standardized[k] * InverseScales[column];
            intercept -= coefficients[column] * Means[column];
        }

        return new LassoFit(lambda, intercept, coefficients, Rows * MeanSquare);
    }

    private static double[] AdaptiveWeights(
        ReadOnlySpan<Matrix> blocks,
        ReadOnlySpan<double> response,
        ReadOnlySpan<int> unpenalised,
        double lambda
    )
    {
        using var scratch = Scratch.Open();
        var pilot = new PenalisedRegression(scratch, blocks, response, unpenalised, PenaltyShape.Lasso);
        IPathSolver solver = pilot.Solver;
        solver.TryLowerTo(lambda);

        double floor = 1 / Math.Sqrt(pilot.Rows);
        double[] weights = new double[pilot.Columns];
        Array.Fill(weights, 1 / floor);
        for (int k = solver.Unpenalised; k < solver.Columns.Length; k++)
            weights[solver.Columns[k]] = 1 / ((Math.Abs(solver.Coefficients[k]) / Math.Sqrt(pilot.Variance)) + floor);

        HashSet<int> free = [.. unpenalised];
        double mean = weights.Where((_, column) => !free.Contains(column)).DefaultIfEmpty(1).Average();
        return [.. weights.Select((weight, column) => free.Contains(column) ? 1 : weight / mean)];
    }

    private void Standardize(ReadOnlySpan<Matrix> blocks, Matrix design)
    {
        int first = 0;
        foreach (Matrix block in blocks)
        {
            Matrix moments = _moments.SliceColumns(first, block.Columns);
            Standardizer.Standardize(block, design.SliceColumns(first, block.Columns), moments.Row(0), moments.Row(1));
            first += block.Columns;
        }
    }

    /// <summary>A weight on a coefficient's penalty is the same as its column divided by that weight.</summary>
    private void DivideColumns(Matrix design, double[] weights)
    {
        double[] factors = Array.ConvertAll(weights, weight => 1 / weight);
        Standardizer.Multiply(InverseScales, factors);
        for (int t = 0; t < design.Rows; t++)
            Standardizer.Multiply(design.Row(t), factors);
    }
}
