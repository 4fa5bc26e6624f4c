using Armar.Numerics.Algebra;

namespace Armar.Numerics.Tests.Algebra;

public class ProductsTests
{
    [Fact]
    public void Products_of_any_shape_have_the_bits_of_a_sum_in_order_of_the_rows() => Draws.ForAll(40, draws =>
        {
            int rows = draws.Between(1, 9);
            Matrix left = Filled(draws.Between(1, 150));
            Matrix right = Filled(draws.Between(1, 150));
            var across = new Matrix(left.Columns, right.Columns);
            double[] ofLike = new double[left.Columns];

            Products.Across(left, right, 1, across);
            Matrix gram = Products.OfColumns(left);
            Products.AddOfLikeColumns(ofLike, left, left);

            for (int i = 0; i < left.Columns; i++)
            {
                Assert.Equal(Expected(i, right), across.Row(i));
                Assert.Equal(Expected(i, left), gram.Row(i));
                Assert.Equal(gram[i, i], ofLike[i]);
            }

            Matrix Filled(int columns) =>
                new(
                    [.. Enumerable.Range(0, rows * columns).Select(_ => draws.Uniform(-1, 1))],
                    0,
                    rows,
                    columns,
                    columns
                );

            double[] Expected(int column, Matrix other) =>
                [
                    .. Enumerable
                        .Range(0, other.Columns)
                        .Select(j => SmallSymmetric.Dot(left.Column(column), other.Column(j))),
                ];
        });
}
