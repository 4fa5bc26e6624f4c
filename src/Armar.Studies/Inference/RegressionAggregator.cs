using Armar.Numerics.Inference;
using Armar.Studies.Core;
using Armar.Studies.Origins.Results;

namespace Armar.Studies.Inference;

/// <summary>Gathers the regressions that could be fitted, and tests their effects.</summary>
internal sealed class RegressionAggregator(Adjustment adjustment)
{
    public List<Regression> Regressions { get; } = [];

    public WindowAggregator Windows { get; } = new();

    public void Add(byte[] result)
    {
        RegressionResult stored = RegressionResult.Parser.ParseFrom(result);
        if (stored.Rows == 0)
            return;

        Effect[] effects = [.. stored.Effects.Select(one => new Effect(one.Lasso, one.Estimate, one.StandardError))];
        double[] pValues = Array.ConvertAll(effects, Significance.PValue);
        double[] adjusted = Significance.Adjust(pValues, adjustment);
        IEnumerable<TestedEffect> tested = stored
            .Effects.Select((one, k) => new TestedEffect(one.Series, effects[k], pValues[k], adjusted[k]))
            .OrderBy(effect => !effect.IsEstimated)
            .ThenBy(effect => effect.PValue);
        Regressions.Add(new Regression(stored.Target, stored.Horizon, [.. tested]));
        Windows.Add(stored.Windows.ToByteArray());
    }
}
