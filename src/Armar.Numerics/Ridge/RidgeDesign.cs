using Armar.Numerics.Algebra;

namespace Armar.Numerics.Ridge;

/// <summary>The regressors of a ridge regression, a period in each row.</summary>
/// <param name="Penalised">Columns, or else the kernel among the periods.</param>
/// <param name="IsKernel">Which of the two.</param>
/// <param name="Free">Columns that have no penalty, like the intercept.</param>
internal sealed record RidgeDesign(Matrix Penalised, bool IsKernel, Matrix Free)
{
    public int Rows => Free.Rows;

    /// <summary>In whichever of the two forms makes the smaller system.</summary>
    public static RidgeDesign Linear(Matrix columns, Matrix free) =>
        columns.Columns < columns.Rows
            ? new RidgeDesign(columns, IsKernel: false, free)
            : new RidgeDesign(Products.OfRows(columns), IsKernel: true, free);

    /// <summary>Some of the periods, in the order given.</summary>
    public RidgeDesign Among(ReadOnlySpan<int> rows) =>
        new(
            IsKernel ? KernelMatrix.Among(Penalised, rows) : Penalised.SelectRows(rows),
            IsKernel,
            Free.SelectRows(rows)
        );

    /// <summary>The mean diagonal of the centred kernel: for standardised columns, their number.</summary>
    public double MeanVariance(int trainingRows)
    {
        Matrix training = Penalised.SliceRows(0, trainingRows);
        if (IsKernel)
            return KernelMatrix.CentredMeanDiagonal(training.SliceColumns(0, trainingRows));
        return Standardizer.SumsOfSquares(training).Aggregate(0.0, (sum, squares) => sum + squares) / trainingRows;
    }
}
