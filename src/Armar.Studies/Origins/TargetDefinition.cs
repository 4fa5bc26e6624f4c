using Armar.Studies.Backtests;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins;

/// <summary>A target's regressor y and outcome Y, from its linearised levels.</summary>
internal readonly record struct TargetDefinition(Transform Transform, TargetForm Form, double RowsPerYear)
{
    public double Scale => Transform.TargetScale(RowsPerYear);

    public bool Averages => Form == TargetForm.Average && Transform.Differences > 0;

    /// <summary>What is to be forecast at a row; NaN if a level that it needs is missing.</summary>
    public double Outcome(ReadOnlySpan<double> linear, int row, int horizon)
    {
        if (row + horizon >= linear.Length || row < Transform.Reach)
            return double.NaN;
        if (!Averages)
            return Scale * Transform.Apply(linear, row + horizon);
        double average = Scale / horizon * (Transform.Base(linear, row + horizon) - Transform.Base(linear, row));
        return Transform.Differences == 2 ? average - (Scale * (linear[row] - linear[row - 1])) : average;
    }

    /// <summary>
    /// The rate in each period of a window, from its levels, which begin the transform's reach before it.
    /// </summary>
    public double[] Rates(ReadOnlySpan<double> linear)
    {
        double[] rates = new double[linear.Length - Transform.Reach];
        for (int t = 0; t < rates.Length; t++)
        {
            int row = t + Transform.Reach;
            rates[t] =
                Transform.Differences == 0
                    ? linear[row]
                    : Scale * (Transform.Base(linear, row) - Transform.Base(linear, row - 1));
        }

        return rates;
    }
}
