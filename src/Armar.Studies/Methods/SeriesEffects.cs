using Armar.Numerics.Algebra;

namespace Armar.Studies.Methods;

/// <summary>What a later round of forecasts knows.</summary>
/// <param name="History">Its data, with the rows and the series numbered as in the earlier round.</param>
/// <param name="Series">How many series there are.</param>
/// <param name="Planned">Those that are published ahead, so that their future values are plans.</param>
internal sealed record LaterRound(PanelHistory History, int Series, IReadOnlyList<int> Planned);

/// <summary>How each series' data in a later round moves a forecast of the level in a row, or of its log.</summary>
internal delegate SeriesEffects EffectsOnLevel(int row);

/// <summary>How far a forecast is moved by each series' new values, revisions and changed plans.</summary>
internal sealed class SeriesEffects(int series)
{
    public double[] NewValues { get; } = new double[series];

    public double[] Revisions { get; } = new double[series];

    public double[] Plans { get; } = new double[series];

    public double Total => NewValues.Sum() + Revisions.Sum() + Plans.Sum();

    public void Add(double weight, SeriesEffects other)
    {
        Kernels.AddScaled(NewValues, weight, other.NewValues);
        Kernels.AddScaled(Revisions, weight, other.Revisions);
        Kernels.AddScaled(Plans, weight, other.Plans);
    }
}
