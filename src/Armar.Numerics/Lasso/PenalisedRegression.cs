using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Lasso;

/// <summary>Sets a solver to a standardised regression, and gives its solutions in the data's own units.</summary>
internal sealed class PenalisedRegression
{
    /// <summary>A share of the response's variance that cannot be told from rounding error.</summary>
    public const double Negligible = 1e-14;

    private readonly StandardDesign _design;
    private readonly double _responseMean;

    /// <summary>It lives as long as the scratch scope, and takes the design for its own.</summary>
    public PenalisedRegression(
        Scratch scratch,
        StandardDesign design,
        ReadOnlySpan<double> response,
        ReadOnlySpan<int> unpenalised,
        PenaltyShape shape
    )
    {
        _design = design;
        if (shape.PilotLambda is { } pilot)
            design.WeighPenalties(AdaptiveWeights(design, response, unpenalised, pilot));

        Span<double> centred = scratch.Vector(Rows);
        response.CopyTo(centred);
        _responseMean = Kernels.Centre(centred);
        Variance = Kernels.Dot(centred, centred) / Rows;
        var lasso = new Homotopy(scratch, design, centred, unpenalised);
        Solver = shape.L1Ratio < 1 ? new ElasticNetSolver(design, centred, lasso, shape.L1Ratio) : lasso;
    }

    public int Rows => _design.Rows;

    public int Columns => _design.Columns;

    /// <summary>The response's, with divisor T.</summary>
    public double Variance { get; }

    public IPathSolver Solver { get; }

    /// <summary>RSS/T, kept above rounding error so that exact fits tie.</summary>
    public double MeanSquare => Math.Max(Solver.MeanSquare, Negligible * Variance);

    /// <summary>The solver's present solution. Its coefficients are written over the array given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LassoFit Current(double lambda, double[] coefficients)
    {
        Array.Clear(coefficients);
        ReadOnlySpan<int> columns = Solver.Columns;
        ReadOnlySpan<double> standardized = Solver.Coefficients;
        double[] means = _design.Means;
        double[] inverseScales = _design.InverseScales;
        double intercept = _responseMean;
        for (int k = 0; k < columns.Length; k++)
        {
            int column = columns[k];
            coefficients[column] = standardized[k] * inverseScales[column];
            intercept -= coefficients[column] * means[column];
        }

        return new LassoFit(lambda, intercept, coefficients, Rows * MeanSquare, means);
    }

    private static double[] AdaptiveWeights(
        StandardDesign design,
        ReadOnlySpan<double> response,
        ReadOnlySpan<int> unpenalised,
        double lambda
    )
    {
        using var scratch = Scratch.Open();
        var pilot = new PenalisedRegression(scratch, design, response, unpenalised, PenaltyShape.Lasso);
        IPathSolver solver = pilot.Solver;
        solver.TryLowerTo(lambda);

        double floor = 1 / Math.Sqrt(pilot.Rows);
        double[] weights = new double[pilot.Columns];
        Array.Fill(weights, 1 / floor);
        ReadOnlySpan<double> coefficients = solver.Coefficients;
        for (int k = solver.Unpenalised; k < coefficients.Length; k++)
            weights[solver.Columns[k]] = 1 / ((Math.Abs(coefficients[k]) / Math.Sqrt(pilot.Variance)) + floor);

        HashSet<int> free = [.. unpenalised];
        double mean = weights.Where((_, column) => !free.Contains(column)).DefaultIfEmpty(1).Average();
        return [.. weights.Select((weight, column) => free.Contains(column) ? 1 : weight / mean)];
    }
}
