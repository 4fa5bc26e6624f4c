using Armar.Numerics.Algebra;

namespace Armar.Numerics.Lasso;

/// <summary>The two parts of each information criterion, at a path's present point.</summary>
internal sealed class InformationCriteria(LassoPath path)
{
    private readonly double _logRows = PortableMath.Log(path.Rows);

    /// <summary>The log of the number of ways to choose 0, 1, 2… of the penalised columns.</summary>
    private List<double>? _logModels;

    /// <summary>T log(RSS/T).</summary>
    public double Misfit() => path.Rows * PortableMath.Log(path.MeanSquare);

    public double Charge(PenaltyCriterion criterion) =>
        criterion switch
        {
            PenaltyCriterion.Aic => 2 * path.NonZeros,
            PenaltyCriterion.Ebic => (path.NonZeros * _logRows) + (2 * LogModels(path.NonZeros - path.Unpenalised)),
            _ => path.NonZeros * _logRows,
        };

    private double LogModels(int selected)
    {
        _logModels ??= [0];
        for (int k = _logModels.Count - 1; k < selected; k++)
            _logModels.Add(_logModels[k] + PortableMath.Log((path.Columns - path.Unpenalised - k) / (k + 1.0)));
        return _logModels[selected];
    }
}
