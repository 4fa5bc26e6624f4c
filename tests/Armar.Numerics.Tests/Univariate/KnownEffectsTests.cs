using Armar.Numerics.Algebra;
using Armar.Numerics.Univariate;

namespace Armar.Numerics.Tests.Univariate;

public sealed class KnownEffectsTests
{
    private const int Length = 100;
    private const int Rows = Length + 6;

    [Theory]
    [InlineData(0)]
    [InlineData(200)]
    public void Sales_are_forecast_nearly_as_well_as_by_least_squares_on_the_true_model(int useless)
    {
        var draws = new Draws(1);
        List<double> outcomes = [],
            ours = [],
            leastSquares = [];
        for (int replication = 0; replication < 100; replication++)
        {
            double[] price = draws.Arma(Rows, 0.9);
            double[] promo = Made.Series(Rows, _ => draws.Between(0, 4) / 4);
            double[] sales = Made.Series(Rows, t =>
                100 + (10 * Math.Sin(Math.PI * t / 6)) - (2 * price[t]) + (15 * promo[t]) + (2 * draws.Normal())
            );
            outcomes.AddRange(sales[Length..]);

            double[] effects = Estimate(
                sales,
                [price, promo, .. Enumerable.Range(0, useless).Select(_ => draws.Noise(Rows))]
            );
            Predictions rest = new AutoModel().Predict(
                Made.Batch([Made.Series(Length, t => sales[t] - effects[t])], [12], Rows - Length)
            );
            ours.AddRange(Made.Series(Rows - Length, h => rest.Points[0, h] + effects[Length + h]));

            IEnumerable<double[]> months = Enumerable
                .Range(1, 11)
                .Select(month => Made.Series(Rows, t => t % 12 == month ? 1 : 0));
            var design = Matrix.FromColumns([price, promo, .. months], Rows);
            var truth = new NestedRegression(design.SliceRows(0, Length), sales.AsSpan(0, Length));
            leastSquares.AddRange(Made.Series(Rows - Length, h => truth.Predict(design.Row(Length + h))));
        }

        Assert.InRange(Made.Distance(ours, outcomes), 0, 1.1 * Made.Distance(leastSquares, outcomes));
    }

    [Fact]
    public void Shared_trends_seasons_and_persistence_are_not_taken_for_effects()
    {
        var draws = new Draws(2);
        double[] Unrelated() => [.. Made.Seasonal(draws, Rows, [12]).Select((value, t) => value + t)];
        double[] sizes = Made.Series(200, _ =>
        {
            double[] regressor = Unrelated();
            double[] effects = Estimate(Unrelated(), [regressor]);
            return (effects[^1] - effects[0]) / (regressor[^1] - regressor[0]);
        });

        // Plain least squares finds slopes near one. A right regression has a standard error of about 0.1.
        Assert.InRange(Made.Distance(sizes, new double[200]), 0, 0.1);
        Assert.InRange(sizes.Count(size => size == 0), 110, 200);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e300)]
    [InlineData(1e-300)]
    public void An_exact_effect_is_found_among_constant_and_collinear_columns(double scale)
    {
        double[] price = new Draws(3).Noise(Rows);
        double[] sales = Made.Series(Rows, t => scale * (t + (t % 12) + (3 * price[t])));
        double[][] columns =
        [
            Made.Series(Rows, t => t < Length ? 0.1 : 9),
            Made.Series(Rows, t => t % 12 == 5 ? 1 : 0),
            Made.Series(Rows, t => 0.3 * t),
            Made.Series(Rows, t => price[t] / scale),
            Made.Series(Rows, t => 1 - (2 * price[t])),
            new double[Rows],
        ];
        double mean = price[..Length].Average();
        IEnumerable<double> effects = Estimate(sales, columns).Select(effect => effect / scale);
        Assert.InRange(Made.Distance(effects, price.Select(value => 3 * (value - mean))), 0, 1e-9);
    }

    [Fact]
    public void Rows_ahead_change_no_effect_in_the_history() => Draws.ForAll(200, draws =>
        {
            int length = draws.Between(1, 40);
            double[][] columns = [.. Enumerable.Range(0, draws.Between(1, 9)).Select(_ => draws.Noise(length + 1))];
            double[] history = Made.Series(length, t => (5 * columns[0][t]) + draws.Normal());
            double[] before = KnownEffects.Estimate(history, Matrix.FromColumns(columns, length), [4]).Values;
            foreach (double[] column in columns)
                column[length] = double.MaxValue;
            Effects after = KnownEffects.Estimate(history, Matrix.FromColumns(columns, length + 1), [4]);
            Assert.Equal(before, after.Values[..length]);
            Assert.True(double.IsFinite(after.Values[length]) && double.IsFinite(after.Spreads[0]));
        });

    [Fact]
    public void A_price_that_barely_varied_does_not_carry_the_forecast_away()
    {
        var draws = new Draws(4);
        double[] price = Made.Series(Rows, t => t >= Length ? 12 : 10 + (0.01 * (t / 80)));
        Effects[] all = [.. Enumerable.Range(0, 200).Select(_ => WithSpreads(draws.Noise(Rows), [price]))];

        // Followed all the way, a slope that is there by chance adds about 100.
        Effects[] byChance = Array.FindAll(all, effects => effects.Values[Length] != 0);
        Assert.NotEmpty(byChance);
        Assert.All(byChance, effects => Assert.InRange(effects.Values[Length], -5, 5));
        Assert.All(byChance, effects => Assert.InRange(effects.Spreads[0], 50, 500));
    }

    [Fact]
    public void Clear_effects_are_followed_beyond_the_past_with_the_spread_of_their_errors()
    {
        var draws = new Draws(5);
        double[] ratios = Made.Series(300, _ =>
        {
            double[] price = draws.Noise(Rows);
            double[] rival = Made.Series(Rows, t => price[t] + draws.Normal());
            (price[Length], rival[Length]) = (20, -10);
            double[] truth = Made.Series(Rows, t => (2 * rival[t]) - (5 * price[t]));
            Effects effects = WithSpreads(Made.Series(Rows, t => truth[t] + draws.Normal()), [price, rival]);
            return (effects.Values[Length] - truth[Length] + truth[..Length].Average()) / effects.Spreads[0];
        });

        Assert.InRange(Made.Distance(ratios, new double[300]), 0.85, 1.2);
    }

    private static double[] Estimate(double[] series, double[][] columns) => WithSpreads(series, columns).Values;

    private static Effects WithSpreads(double[] series, double[][] columns) =>
        KnownEffects.Estimate(series.AsSpan(0, Length), Matrix.FromColumns(columns, Rows), [12]);
}
