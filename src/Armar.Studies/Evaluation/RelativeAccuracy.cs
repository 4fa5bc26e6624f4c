using Armar.Numerics.Algebra;

namespace Armar.Studies.Evaluation;

/// <summary>How one method fared against the benchmark over many forecast sets.</summary>
internal sealed class RelativeAccuracy
{
    private const double Significance = 0.05;

    private readonly List<double> _ratios = [];

    public RelativeAccuracy(string method, IEnumerable<ForecastEvaluation> evaluations)
    {
        Method = method;
        foreach (ForecastEvaluation evaluation in evaluations)
        {
            if (
                Array.IndexOf(evaluation.Methods, method) is not (>= 0 and int own)
                || evaluation.Relative[own] is not { } ratio
            )
            {
                continue;
            }
            _ratios.Add(ratio);
            Wins += ratio < 1 ? 1 : 0;
            ClearWins += evaluation.Beats(own) < Significance ? 1 : 0;
            ClearLosses +=
                evaluation.DieboldMariano[evaluation.ForecastSet.Benchmark][own].PValue < Significance ? 1 : 0;
            Firsts += evaluation.IsBest(own) ? 1 : 0;
            Sets += evaluation.ConfidenceSet[own].PValue is null ? 0 : 1;
            InSet += evaluation.IsInSet(own) ? 1 : 0;
        }

        // A perfect forecast's ratio of zero would make the mean zero, whatever the others.
        List<double> logs = _ratios.FindAll(ratio => ratio > 0).ConvertAll(PortableMath.Log);
        MeanRatio = logs.Count == 0 ? null : PortableMath.Exp(logs.Sum() / logs.Count);
        _ratios.Sort();
    }

    public string Method { get; }

    public int Cases => _ratios.Count;

    /// <summary>The geometric mean of its relative scores.</summary>
    public double? MeanRatio { get; }

    public int Wins { get; }

    /// <summary>Those that a one-sided Diebold–Mariano test finds at 5%.</summary>
    public int ClearWins { get; }

    public int ClearLosses { get; }

    public int Firsts { get; }

    /// <summary>The cases that have a confidence set.</summary>
    public int Sets { get; }

    public int InSet { get; }

    public double Quantile(double probability) => _ratios[(int)((probability * (Cases - 1)) + 0.5)];
}
