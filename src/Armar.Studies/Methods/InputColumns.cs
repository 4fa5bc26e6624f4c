using Armar.Numerics.Algebra;

namespace Armar.Studies.Methods;

/// <summary>The predictors, or their factors, in one form and at one lag.</summary>
internal sealed record InputBlock(InputForms Form, Matrix Values)
{
    public int Lag { get; init; }

    /// <summary>How many periods each value is the mean of.</summary>
    public int Periods { get; init; } = 1;

    /// <summary>Whether its columns are the predictors', one for one.</summary>
    public bool IsByPredictor => Form != InputForms.Factors;

    public string Name(int column, IReadOnlyList<string> predictors)
    {
        string stem = Form switch
        {
            InputForms.Residuals => $"{predictors[column]}_residual",
            InputForms.Averages => $"{predictors[column]}_mean{Periods}",
            InputForms.Factors => $"factor{column + 1}",
            _ => predictors[column],
        };
        return Lag == 0 ? stem : $"{stem}_lag{Lag}";
    }
}

/// <summary>
/// A regression's inputs, as blocks side by side. The leading rows are trained on, and the last is the origin.
/// </summary>
internal sealed record InputColumns(IReadOnlyList<InputBlock> Blocks)
{
    public int Count => Blocks.Sum(block => block.Values.Columns);

    public IEnumerable<Matrix> Matrices => Blocks.Select(block => block.Values);

    /// <summary>All the columns in one matrix, which must not be written to.</summary>
    public Matrix Joined() => Blocks is [var only] ? only.Values : Matrix.Beside([.. Matrices]);

    /// <summary>The same columns with other values, as after filtering.</summary>
    public InputColumns With(Matrix joined)
    {
        List<InputBlock> blocks = [];
        int first = 0;
        foreach (InputBlock block in Blocks)
        {
            blocks.Add(block with { Values = joined.SliceColumns(first, block.Values.Columns) });
            first += block.Values.Columns;
        }

        return new InputColumns(blocks);
    }

    /// <summary>Each column's block, and its place there.</summary>
    public IEnumerable<(InputBlock Block, int Column)> Sources() =>
        Blocks.SelectMany(block => Enumerable.Range(0, block.Values.Columns), (block, column) => (block, column));

    /// <summary>
    /// Distinct names for these columns and then the target's lags, such as <c>GDP</c>, <c>GDP_lag1</c>,
    /// <c>GDP_residual</c>, <c>GDP_mean4</c> and <c>factor1</c>. A name that is taken gains underscores.
    /// </summary>
    public string[] Names(ForecastProblem problem, int yLags)
    {
        string target = problem.Label.Target;
        string[] names =
        [
            .. Sources().Select(source => source.Block.Name(source.Column, problem.Predictors.Names)),
            .. Enumerable.Range(0, yLags).Select(lag => lag == 0 ? target : $"{target}_lag{lag}"),
        ];
        HashSet<string> taken = [];
        foreach (ref string name in names.AsSpan())
        {
            while (!taken.Add(name))
                name += "_";
        }

        return names;
    }

    /// <summary>
    /// The predictors' parts in a linear forecast. A predictor's forms at one lag make one term, and a moving average
    /// counts with the latest value. Factors belong to no one predictor, so they have none.
    /// </summary>
    /// <param name="coefficients">Starts with one for each column.</param>
    /// <param name="means">Likewise, their means over the training rows, which contributions are measured from.</param>
    public List<Term> Terms(ReadOnlySpan<double> coefficients, ReadOnlySpan<double> means)
    {
        List<Term> terms = [];
        int first = 0;
        foreach (InputBlock block in Blocks)
        {
            Matrix values = block.Values;
            for (int j = 0; block.IsByPredictor && j < values.Columns; j++)
            {
                double coefficient = coefficients[first + j];
                if (coefficient == 0)
                    continue;
                double departure = values[values.Rows - 1, j] - means[first + j];
                terms.Add(new Term(j, block.Lag, coefficient / block.Periods, coefficient * departure));
            }

            first += values.Columns;
        }

        bool sharesLags = Blocks.Count(block => block is { IsByPredictor: true, Lag: 0 }) > 1;
        return sharesLags ? [.. terms.GroupBy(term => (term.Predictor, term.Lag)).Select(Sum)] : terms;
    }

    private static Term Sum(IEnumerable<Term> alike) =>
        alike.Aggregate(
            (sum, term) =>
                sum with
                {
                    Coefficient = sum.Coefficient + term.Coefficient,
                    Contribution = sum.Contribution + term.Contribution,
                }
        );
}
