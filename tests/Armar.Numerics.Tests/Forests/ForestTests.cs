using Armar.Numerics.Algebra;
using Armar.Numerics.Forests;
using Armar.Numerics.Processes;

namespace Armar.Numerics.Tests.Forests;

public class ForestTests
{
    private static readonly Matrix X = Matrix.FromColumns(R.X, 132);

    [Theory]
    [InlineData(5)]
    [InlineData(12)]
    public void A_tree_on_all_rows_and_columns_is_scikit_learns(int leaf)
    {
        ForestFit tree = Tree(X, R.Get("y"), X, leaf);

        Assert.All(R.Get($"tree/{leaf}").Zip(tree.Forecasts), pair => Assert.Equal(pair.First, pair.Second, 1e-9));
    }

    [Fact]
    public void A_forest_is_rangers_but_for_its_random_draws()
    {
        const int trees = 5000;
        const int rangersTrees = 20000;
        Matrix x = X.SliceColumns(0, 30);

        ForestFit fit = RandomForest.Fit(
            x.SliceRows(0, 120),
            R.Get("y").AsSpan(0, 120),
            x.SliceRows(120, 12),
            new ForestOptions(trees, SplitShare: 1.0 / 3, NodeSize: 5, LeafSize: 1),
            new RandomStream("test")
        );

        double fourErrors = 4 * Math.Sqrt((1.0 / trees) + (1.0 / rangersTrees));
        for (int k = 0; k < 12; k++)
        {
            Assert.Equal(
                R.Get("forest/forecasts")[k],
                fit.Forecasts[k],
                fourErrors * R.Get("forest/spread-of-trees")[k]
            );
        }
        double[] importances = R.Get("forest/importances");
        Assert.Equal(1, fit.Importances.Sum() / importances.Sum(), 0.02);
        Assert.All(importances.Zip(fit.Importances), pair =>
            Assert.Equal(pair.First, pair.Second, 0.05 * importances.Max())
        );
    }

    [Fact]
    public void Importances_add_up_to_what_a_tree_explains_when_values_tie() => Draws.ForAll(40, draws =>
        {
            int rows = draws.Between(1, 500);
            double[][] columns =
            [
                .. Enumerable
                    .Range(0, draws.Between(0, 11))
                    .Select(_ => draws.Noise(rows).Select(v => Math.Round(2 * v)).ToArray()),
            ];
            Matrix x = Matrix.FromColumns(columns, rows);
            double[] y = draws.Noise(rows);
            double mean = y.Average();
            int leaf = draws.Between(1, 9);

            ForestFit tree = Tree(x, y, x, leaf);

            double explained = y.Zip(tree.Forecasts, (a, fit) => Math.Pow(a - mean, 2) - Math.Pow(a - fit, 2)).Sum();
            Assert.Equal(explained, tree.Importances.Sum(), 1e-8);
            Assert.All(tree.Forecasts.CountBy(fit => fit), alike => Assert.True(alike.Value >= Math.Min(leaf, rows)));
        });

    [Fact]
    public void A_split_lies_midway_between_the_values_beside_it()
    {
        Matrix x = Matrix.FromColumns(
            [
                [1, 2, 6, 7],
            ],
            4
        );

        ForestFit tree = Tree(
            x,
            [0, 0, 1, 1],
            Matrix.FromColumns(
                [
                    [3.9, 4.1],
                ],
                2
            ),
            leaf: 1
        );

        Assert.Equal([0, 1], tree.Forecasts);
    }

    [Fact]
    public void A_network_sorts_every_column() => Draws.ForAll(60, draws =>
        {
            const int width = SortingNetwork.Width;
            int rows = draws.Between(1, draws.Between(1, 600));
            double[] values = draws.Noise(rows * width);
            var table = new Matrix(values, 0, rows, width, width);
            double[][] sorted = [.. Enumerable.Range(0, width).Select(j => table.Column(j).Order().ToArray())];

            SortingNetwork.For(rows).Sort(ref values[0]);

            Assert.Equal(sorted, Enumerable.Range(0, width).Select(table.Column));
        });

    private static ForestFit Tree(Matrix x, double[] y, Matrix points, int leaf) =>
        RandomForest.Fit(
            x,
            y,
            points,
            new ForestOptions(1, 1, 1, leaf) { Bootstraps = false },
            new RandomStream("test")
        );
}
