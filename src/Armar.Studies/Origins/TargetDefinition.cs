using Armar.Studies.Backtests;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins;

/// <summary>A target's regressor y and outcome Y, from its linearised levels.</summary>
internal readonly record struct TargetDefinition(Transform Transform, TargetForm Form, int PeriodsPerYear)
{
    public double Scale => Transform.TargetScale(PeriodsPerYear);

    private bool Averages => Form == TargetForm.Average && Transform.Differences > 0;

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

    public double NoChange(double latest) => Averages && Transform.Differences == 2 ? 0 : latest;
}
