using Armar.Numerics.Algebra;
using Armar.Numerics.Lasso;

namespace Armar.Numerics.Tests.Lasso;

public class StandardDesignTests
{
    [Fact]
    public void Products_have_the_same_bits_shared_or_not_and_worked_out_ahead_or_not() => Draws.ForAll(40, draws =>
        {
            int rows = draws.Between(5, 40);
            Matrix panel = Noise(draws, rows + 3, draws.Between(2, 70));
            Matrix own = Noise(draws, rows, draws.Between(0, 13));
            int skipped = draws.Between(0, panel.Columns - 1);
            int[] places = [.. Enumerable.Range(0, panel.Columns).Where(column => column != skipped)];
            Matrix[] blocks = [panel.SliceRows(0, rows).SelectColumns(places), own];

            using var scratch = Scratch.Open();
            var gram = new GramMatrix(Matrix.Uncleared(panel.Rows, panel.Columns));
            var shared = new SharedColumns(gram, Blocks: 1, places);
            double[] expected = AllProducts(new StandardDesign(scratch, blocks, mostSelected: 0));

            Assert.Equal(expected, AllProducts(new StandardDesign(scratch, blocks, rows)));
            foreach (int mostSelected in (int[])[0, rows, 0])
            {
                gram.Fill([panel], panel.Rows);
                gram.Fill([panel], rows);
                Assert.Equal(expected, AllProducts(new StandardDesign(scratch, blocks, mostSelected, shared)));
            }
        });

    [Fact]
    public void Partialling_out_gives_the_correlations_and_the_last_row_of_the_residuals() => Draws.ForAll(20, draws =>
        {
            const int rows = 30;
            Matrix x = Noise(draws, rows + 2, draws.Between(1, 20));
            var controls = new Projection(Noise(draws, x.Rows, draws.Between(0, 4)), rows);
            Matrix residuals = Matrix.Beside(x);
            controls.Remove(residuals);

            using var scratch = Scratch.Open();
            var design = new StandardDesign(scratch, [x.SliceRows(0, rows)], rows);
            var expected = new StandardDesign(scratch, [residuals.SliceRows(0, rows)], rows);

            Assert.True(design.TryPartialOut(controls));
            Assert.All(AllProducts(expected).Zip(AllProducts(design)), pair =>
                Assert.Equal(pair.First, pair.Second, 1e-12)
            );
            for (int j = 0; j < x.Columns; j++)
            {
                Assert.Equal(expected.InverseScales[j], design.InverseScales[j], 1e-12);
                Assert.Equal(residuals[x.Rows - 1, j], x[x.Rows - 1, j] - design.Means[j], 1e-12);
            }
        });

    [Fact]
    public void Controls_that_span_a_column_are_not_partialled_out()
    {
        Matrix x = Noise(new Draws(1), 30, 5);
        using var scratch = Scratch.Open();
        var design = new StandardDesign(scratch, [x], x.Rows);
        double[] before = AllProducts(design);

        Assert.False(design.TryPartialOut(new Projection(x.SliceColumns(2, 1), x.Rows)));
        Assert.Equal(before, AllProducts(design));
    }

    private static Matrix Noise(Draws draws, int rows, int columns) =>
        Matrix.FromColumns([.. Enumerable.Range(0, columns).Select(_ => draws.Arma(rows, 0.5))], rows);

    private static double[] AllProducts(StandardDesign design)
    {
        double[] products = new double[design.Columns * design.Columns];
        for (int j = 0; j < design.Columns; j++)
            design.ProductsOf(j, products.AsSpan(j * design.Columns));
        return products;
    }
}
