using Armar.Numerics.Algebra;
using Armar.Numerics.Lasso;
using Armar.Studies.Core;

namespace Armar.Studies.Methods;

/// <summary>
/// The Gram matrices of one window's predictors, one for each form of the inputs, which its targets and methods share.
/// Each holds the training rows that were last asked for, so it pays to take one horizon's targets together.
/// A LASSO's bits are the same with one or without. Not thread-safe.
/// </summary>
internal sealed class SharedGrams(PredictorWindow window)
{
    private readonly Dictionary<Key, GramMatrix> _grams = [];

    /// <summary>
    /// The problem's inputs that are made of single predictors, as columns of a shared matrix; null if there is no
    /// room for one. They serve until another problem asks.
    /// </summary>
    public static SharedColumns? For(ForecastProblem problem, Inputs inputs)
    {
        PredictorWindow predictors = problem.Predictors;
        return predictors.Grams.Find(problem, inputs) is { Size: > 0 } gram
            ? predictors.GramColumns.GetOrAdd(gram, _ => Locate(predictors, gram))
            : null;
    }

    private static SharedColumns Locate(PredictorWindow predictors, GramMatrix gram)
    {
        (PredictorWindow whole, int[] columns) = predictors.Source;
        int width = whole.Values.Columns;
        int blocks = gram.Size / width;
        int[] places = new int[blocks * columns.Length];
        for (int block = 0; block < blocks; block++)
        {
            for (int j = 0; j < columns.Length; j++)
                places[(block * columns.Length) + j] = (block * width) + columns[j];
        }

        return new SharedColumns(gram, blocks, places);
    }

    private GramMatrix? Find(ForecastProblem problem, Inputs inputs)
    {
        var key = new Key(inputs with { Factors = 0 }, problem.FirstRow, problem.Rate.Lag);
        GramMatrix? gram = _grams.GetValueOrDefault(key);
        if (gram?.Standardized.Rows == problem.TrainingRows)
            return gram;

        List<InputBlock> blocks = inputs.ByPredictor(problem, window);
        gram ??= Add(key, window.Values.Rows - problem.FirstRow, blocks.Count * window.Values.Columns);
        gram?.Fill([.. blocks.Select(block => block.Values)], problem.TrainingRows);
        return gram;
    }

    private GramMatrix? Add(Key key, int rows, int columns)
    {
        if (!window.GramRoom.TryTake(GramMatrix.Footprint(rows, columns)))
            return null;
        return _grams[key] = new GramMatrix(Matrix.Uncleared(rows, columns));
    }

    /// <summary>Targets that are published with different lags train on different rows at the same horizon.</summary>
    private sealed record Key(Inputs Inputs, int FirstRow, int PublicationLag);
}
