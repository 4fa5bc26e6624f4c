using Armar.Numerics.Algebra;

namespace Armar.Studies.Evaluation;

/// <summary>How one method fared against the benchmark over many forecast sets.</summary>
internal sealed class RelativeAccuracy
{
    public const double Significance = 0.05;

    private readonly List<double> _ratios = [];

    public RelativeAccuracy(string method, IEnumerable<ForecastEvaluation> evaluations)
    {
        Method = method;
        foreach (ForecastEvaluation evaluation in evaluations)
        {
            int index = Array.IndexOf(evaluation.Methods, method);
            if (index < 0 || evaluation.Relative[index] is not { } ratio)
                continue;
            _ratios.Add(ratio);
            Wins += ratio < 1 ? 1 : 0;
            ClearWins += evaluation.BeatsAmongAll(index) < Significance ? 1 : 0;
            ClearLosses += evaluation.Loses(index) < Significance ? 1 : 0;
            Firsts += evaluation.IsBest(index) ? 1 : 0;
            Sets += evaluation.SetPValue(index) is null ? 0 : 1;
            InSet += evaluation.IsInSet(index) ? 1 : 0;
        }

        MeanRatio = GeometricMean(_ratios);
        _ratios.Sort();
    }

    public string Method { get; }

    public int Cases => _ratios.Count;

    /// <summary>The geometric mean of its relative scores.</summary>
    public double? MeanRatio { get; }

    public int Wins { get; }

    /// <summary>Those that the stepwise test finds at 5%.</summary>
    public int ClearWins { get; }

    /// <summary>The losses that a one-sided Diebold–Mariano test finds at 5%.</summary>
    public int ClearLosses { get; }

    public int Firsts { get; }

    /// <summary>The cases that have a confidence set.</summary>
    public int Sets { get; }

    public int InSet { get; }

    /// <summary>
    /// A perfect forecast's ratio of zero would make the mean zero whatever the others, so it is left out.
    /// </summary>
    public static double? GeometricMean(IEnumerable<double> ratios)
    {
        double[] logs = [.. ratios.Where(ratio => ratio > 0).Select(PortableMath.Log)];
        return logs.Length == 0 ? null : PortableMath.Exp(logs.Average());
    }

    public double Quantile(double probability) => _ratios[(int)((probability * (Cases - 1)) + 0.5)];
}
