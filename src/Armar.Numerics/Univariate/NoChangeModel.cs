using Armar.Numerics.Algebra;

namespace Armar.Numerics.Univariate;

/// <summary>The last value, with the spread of a random walk.</summary>
internal sealed record NoChangeModel : SeriesModel
{
    public override Predictions Predict(SeriesBatch batch) =>
        new SeasonalNaiveModel().Predict(batch with { Seasons = [] });

    public override double Multiple(double probability) => Probability.NormalQuantile(probability);
}
