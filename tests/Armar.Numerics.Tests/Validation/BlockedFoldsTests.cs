using Armar.Numerics.Validation;

namespace Armar.Numerics.Tests.Validation;

public class BlockedFoldsTests
{
    [Fact]
    public void Rows_within_the_gap_of_a_block_are_not_trained_on()
    {
        Fold middle = BlockedFolds.Split(15, 5, gap: 2).ElementAt(2);

        Assert.Equal([6, 7, 8], middle.HeldOut);
        Assert.Equal([0, 1, 2, 3, 11, 12, 13, 14], middle.Training);
    }

    [Fact]
    public void Each_row_is_held_out_once_and_each_fold_keeps_rows_to_train_on() => Draws.ForAll(200, draws =>
        {
            int rows = draws.Between(4, 60);

            Fold[] folds = [.. BlockedFolds.Split(rows, draws.Between(2, 20), draws.Between(0, 40))];

            Assert.Equal(Enumerable.Range(0, rows), folds.SelectMany(fold => fold.HeldOut));
            Assert.All(folds, fold => Assert.Empty(fold.Training.Intersect(fold.HeldOut)));
            Assert.All(folds, fold => Assert.True(fold.Training.Length >= Math.Max(2, rows / 4)));
        });
}
