using Armar.Numerics.Algebra;
using Armar.Numerics.Arma;
using Armar.Numerics.Factors;

namespace Armar.Studies.Methods;

/// <summary>The forms in which predictors can enter a regression.</summary>
[Flags]
internal enum InputForms
{
    /// <summary>Their transformed values.</summary>
    Series = 1,

    /// <summary>Earlier values of the series, residuals and factors.</summary>
    Lags = 2,

    /// <summary>What their own ARMA models did not foresee.</summary>
    Residuals = 4,

    /// <summary>Their means over a short span and a long one.</summary>
    Averages = 8,

    /// <summary>Their leading principal components.</summary>
    Factors = 16,
}

/// <summary>
/// What a regression makes of the predictors. <see cref="InputKeys.Read"/> takes it from the options.
/// </summary>
internal sealed record Inputs
{
    /// <summary>The predictors as they are.</summary>
    public static Inputs Plain { get; } = new() { Series = true };

    public bool Series { get; init; }

    /// <summary>If set, the residuals of these filters enter.</summary>
    public ArmaOptions? Filter { get; init; }

    public bool Averages { get; init; }

    public int Factors { get; init; }

    public int Lags { get; init; }

    /// <summary>What a regression on these inputs and some of the target's lags draws on.</summary>
    public Needs Needs(int yLags) => Methods.Needs.Lags(yLags, Lags) with { Filter = Filter, Factors = Factors > 0 };

    /// <summary>The columns, in the problem's rows from its first on.</summary>
    public InputColumns Of(ForecastProblem problem)
    {
        List<InputBlock> blocks = ByPredictor(problem, problem.Predictors);
        if (Factors > 0 || blocks.Count == 0)
            AddWithLags(blocks, problem, InputForms.Factors, problem.Predictors.Factors(Factors));
        return new InputColumns(blocks);
    }

    /// <summary>The leading blocks, in which each column is made of one of a window's predictors.</summary>
    public List<InputBlock> ByPredictor(ForecastProblem problem, PredictorWindow window)
    {
        List<InputBlock> blocks = [];
        if (Series)
            AddWithLags(blocks, problem, InputForms.Series, window.Values);
        if (Filter is not null)
            AddWithLags(blocks, problem, InputForms.Residuals, window.Residuals(Filter));
        foreach (int periods in Averages ? Spans(problem.Rate.Season) : [])
        {
            Matrix averages = problem.Lagged(window.MovingAverages(periods), 0);
            blocks.Add(new InputBlock(InputForms.Averages, averages) { Periods = periods });
        }

        return blocks;
    }

    /// <summary>
    /// The leading principal components of the inputs, in the problem's rows from its first on. Those of the plain
    /// series are taken over the whole window, as they need no lags.
    /// </summary>
    /// <param name="problem">Where the predictors are.</param>
    /// <param name="count">Chooses how many.</param>
    public Matrix Components(ForecastProblem problem, Func<PrincipalComponents, int> count)
    {
        PrincipalComponents components =
            this == Plain ? problem.Predictors.Components : new PrincipalComponents(Of(problem).Joined());
        Matrix factors = components.Factors(count(components)).Transposed();
        return this == Plain ? problem.Lagged(factors, 0) : factors;
    }

    private void AddWithLags(List<InputBlock> blocks, ForecastProblem problem, InputForms form, Matrix series)
    {
        for (int lag = 0; lag <= Lags; lag++)
            blocks.Add(new InputBlock(form, problem.Lagged(series, lag)) { Lag = lag });
    }

    /// <summary>A quarter of a seasonal cycle and a whole one: 3 and 12 months, or 2 and 4 quarters.</summary>
    private static int[] Spans(int season) => [Math.Max(2, season / 4), Math.Max(4, season)];
}
