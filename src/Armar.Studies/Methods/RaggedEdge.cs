using Armar.Numerics.Algebra;
using Armar.Numerics.Nowcasting;

namespace Armar.Studies.Methods;

/// <summary>The months behind some of a nowcast's predictors. Not thread-safe.</summary>
/// <param name="columns">Those predictors' places among all.</param>
/// <param name="months">Their values from the period before the window to the end of the one that is nowcast.</param>
/// <param name="fit">Of those, or of the release that the method is trained on.</param>
internal sealed class RaggedEdge(int[] columns, double[][] months, FilledEdge fit)
{
    /// <summary>The same fit, with other values to nowcast from.</summary>
    public RaggedEdge WithMonths(Func<int, double[]> ofColumn) => new(columns, [.. columns.Select(ofColumn)], fit);

    /// <summary>A copy of the predictors, in which those with months hold whole periods.</summary>
    public Matrix WholePeriods(Matrix predictors)
    {
        Matrix whole = Matrix.Beside(predictors);
        double[] last = fit.LastPeriod(months);
        foreach ((int k, int column) in columns.Index())
        {
            whole.SetColumn(column, fit.Periods[k]);
            whole[whole.Rows - 1, column] = last[k];
        }
        return whole;
    }
}
