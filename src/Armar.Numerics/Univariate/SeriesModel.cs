using Armar.Numerics.Algebra;

namespace Armar.Numerics.Univariate;

/// <summary>Series that are forecast together, each from its own past alone.</summary>
/// <param name="Histories">Oldest first, of any lengths from one. Every value is finite.</param>
/// <param name="Seasons">The periods in each of their cycles, shortest first, as 24 and 168 for hours. May be empty.</param>
/// <param name="Horizon">How many periods ahead are forecast.</param>
internal sealed record SeriesBatch(ReadOnlyMemory<double>[] Histories, int[] Seasons, int Horizon);

/// <summary>A row for each series of a batch, and a column for each period ahead.</summary>
internal sealed class Predictions(int series, int horizon)
{
    public Matrix Points { get; } = new(series, horizon);

    /// <summary>The scale of each point's error, which is finite and never negative.</summary>
    public Matrix Spreads { get; } = new(series, horizon);

    /// <summary>Whether each series was too short for the model, and got a simpler forecast.</summary>
    public bool[] IsSimpler { get; } = new bool[series];
}

/// <summary>
/// A way to forecast a series by itself. A series gets the same bits whatever else is in its batch, whatever the
/// horizon, and at every vector width.
/// </summary>
internal abstract record SeriesModel
{
    /// <summary>Every series gets finite points and spreads. Called on several threads at once.</summary>
    public abstract Predictions Predict(SeriesBatch batch);

    /// <summary>How many spreads the quantile at a probability lies above the point.</summary>
    public abstract double Multiple(double probability);
}
