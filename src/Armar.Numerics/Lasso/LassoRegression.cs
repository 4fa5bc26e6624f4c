using Armar.Numerics.Algebra;

namespace Armar.Numerics.Lasso;

/// <summary>
/// Minimises RSS/(2T) + λ Σ|β| exactly, with a free intercept, on columns standardised with divisor T.
/// </summary>
public static class LassoRegression
{
    /// <summary>The solution at the λ that the options choose.</summary>
    /// <param name="columns">The regressors, each as long as the response.</param>
    /// <param name="response">What is explained.</param>
    /// <param name="options">How λ is chosen; by BIC if null.</param>
    /// <param name="unpenalised">The indices of columns that are always in the model, unshrunk.</param>
    /// <exception cref="ArgumentException">Lengths differ, a value is not finite, or an option is wrong.</exception>
    public static LassoFit Fit(
        IReadOnlyList<double[]> columns,
        double[] response,
        LassoOptions? options = null,
        int[]? unpenalised = null
    )
    {
        using var scratch = Scratch.Open();
        Matrix values = Checked(scratch, columns, response, options, unpenalised);
        return FitBlocks([values], response, unpenalised, options ?? new LassoOptions());
    }

    /// <summary>
    /// The solutions at up to 100 log-spaced values of λ, from the one that selects nothing downwards.
    /// </summary>
    /// <inheritdoc cref="Fit" path="/param|/exception"/>
    public static IReadOnlyList<LassoFit> Path(
        IReadOnlyList<double[]> columns,
        double[] response,
        LassoOptions? options = null,
        int[]? unpenalised = null
    )
    {
        using var scratch = Scratch.Open();
        Matrix values = Checked(scratch, columns, response, options, unpenalised);
        options ??= new LassoOptions();
        var design = new StandardDesign(scratch, [values], options.Cap(response.Length));
        var regression = new PenalisedRegression(scratch, design, response, unpenalised, PenaltyShape.Lasso);
        var path = new LassoPath(regression, options);
        var points = new List<LassoFit>();
        while (path.MoveNext())
            points.Add(path.Current(new double[path.Columns]));
        points.ForEach(point => point.End = path.End.GetValueOrDefault());
        return points;
    }

    internal static LassoFit FitBlocks(
        ReadOnlySpan<Matrix> blocks,
        ReadOnlySpan<double> response,
        ReadOnlySpan<int> unpenalised,
        LassoOptions options
    )
    {
        using var scratch = Scratch.Open();
        var design = new StandardDesign(scratch, blocks, options.Cap(response.Length));
        return PenaltyChoice.FitEach(design, blocks, response, unpenalised, [options], PenaltyShape.Lasso)[0];
    }

    private static Matrix Checked(
        Scratch scratch,
        IReadOnlyList<double[]> columns,
        double[] response,
        LassoOptions? options,
        int[]? unpenalised
    )
    {
        Require.Finite(response);
        Require.Rectangular(columns, response.Length);
        foreach (int column in unpenalised ?? [])
            Require.InRange(column, 0, columns.Count - 1, nameof(unpenalised));
        if (options?.Lambda is { } lambda && !(lambda >= 0 && double.IsFinite(lambda)))
            throw new ArgumentException("Lambda must be finite and not negative.", nameof(options));
        Require.InRange(options?.MaxSelected ?? 0, 0, int.MaxValue, nameof(options.MaxSelected));
        Require.InRange(options?.Folds ?? 2, 2, int.MaxValue, nameof(options.Folds));
        Matrix design = scratch.UnclearedMatrix(response.Length, columns.Count);
        for (int j = 0; j < columns.Count; j++)
            design.SetColumn(j, columns[j]);
        return design;
    }
}
