using Armar.Numerics.Algebra;

namespace Armar.Numerics.Processes;

/// <summary>What the signal is in a signal-to-noise ratio.</summary>
internal enum SignalSource
{
    /// <summary>Σ αᵢ xᵢ.</summary>
    Predictors,

    /// <summary>The same sum of the predictors' shocks, which has less variance.</summary>
    Shocks,
}

/// <summary>Neighbouring predictors that follow one process, each with its own shocks.</summary>
internal sealed record PredictorGroup(int Count, ArmaProcess Process);

/// <summary>One replication's data.</summary>
/// <param name="Predictors">x, a period in each row.</param>
/// <param name="Shocks">The predictors' true shocks, the factor's included.</param>
/// <param name="Response">y, for the same periods.</param>
/// <param name="Next">y in the period after them.</param>
internal sealed record Sample(Matrix Predictors, Matrix Shocks, double[] Response, double Next);

/// <summary>
/// y_t = Σ αᵢ x_{i,t−1} + ε_t, each predictor being an ARMA process plus a multiple of a common factor.
/// </summary>
internal sealed record RegressionProcess(IReadOnlyList<PredictorGroup> Groups, Shocks Shocks)
{
    /// <summary>The leading α; the rest are zero.</summary>
    public double[] Coefficients { get; init; } = [];

    public ArmaProcess Factor { get; init; } = ArmaProcess.WhiteNoise;

    public double Loading { get; init; }

    public ArmaProcess Errors { get; init; } = ArmaProcess.WhiteNoise;

    /// <summary>The standard deviation of the errors' shocks.</summary>
    public double ErrorScale { get; init; } = 1;

    public int Predictors => Groups.Sum(group => group.Count);

    public int BurnIn =>
        Math.Max(Groups.Max(group => group.Process.BurnIn), Math.Max(Errors.BurnIn, Loading == 0 ? 1 : Factor.BurnIn));

    /// <summary>The coefficients of the first two predictors, if they are independent Gaussian AR(1) series.</summary>
    public (double First, double Second)? IndependentPair()
    {
        if (Loading != 0 || Shocks is not { Distribution: ShockDistribution.Normal, Rho: 0 })
            return null;
        double? first = Groups[0].Process.FirstOrderPersistence;
        double? second = Groups[Groups[0].Count > 1 ? 0 : 1].Process.FirstOrderPersistence;
        return first is null || second is null ? null : (first.Value, second.Value);
    }

    /// <summary>The population variance of Σ αᵢ xᵢ.</summary>
    public double SignalVariance()
    {
        int[] groupOf =
        [
            .. Groups.SelectMany((group, index) => Enumerable.Repeat(index, group.Count)).Take(Coefficients.Length),
        ];
        double[][] covariances =
        [
            .. Groups.Select(one => Groups.Select(other => one.Process.Covariance(other.Process)).ToArray()),
        ];
        double[] correlations = Shocks.Correlations(Coefficients.Length);
        double exposure = Loading * Coefficients.Sum();
        double variance = exposure * exposure * Factor.Variance;
        for (int i = 0; i < Coefficients.Length; i++)
        {
            for (int j = 0; j < Coefficients.Length; j++)
            {
                variance +=
                    Coefficients[i]
                    * Coefficients[j]
                    * correlations[Math.Abs(i - j)]
                    * covariances[groupOf[i]][groupOf[j]];
            }
        }

        return variance;
    }

    /// <summary>The same process with errors whose variance is the signal's over this ratio.</summary>
    public RegressionProcess WithSignalToNoise(double ratio, SignalSource source = SignalSource.Predictors)
    {
        double signal = (source == SignalSource.Shocks ? WithoutDynamics() : this).SignalVariance();
        return this with { ErrorScale = Math.Sqrt(signal / ratio / Errors.Variance) };
    }

    /// <summary>The sample's matrices live as long as the scratch scope.</summary>
    public Sample Draw(Scratch scratch, RandomStream random, int periods)
    {
        int burnIn = BurnIn;
        int rows = burnIn + periods;
        int first = 0;
        Matrix shocks = scratch.UnclearedMatrix(rows, Predictors);
        Matrix x = scratch.UnclearedMatrix(rows, Predictors);
        Shocks.Fill(random, shocks);
        foreach ((int count, ArmaProcess process) in Groups)
        {
            Cancellation.Check();
            process.Drive(shocks.SliceColumns(first, count), x.SliceColumns(first, count));
            first += count;
        }

        if (Loading != 0)
        {
            double[] common = Independent(random, rows, Loading);
            AddToEachColumn(shocks, common);
            AddToEachColumn(x, Factor.Drive(common));
        }

        double[] y = Errors.Drive(Independent(random, rows + 1, ErrorScale));
        for (int t = burnIn; t <= rows; t++)
            y[t] += Kernels.Dot(Coefficients, x.Row(t - 1));
        return new Sample(x.SliceRows(burnIn, periods), shocks.SliceRows(burnIn, periods), y[burnIn..rows], y[rows]);
    }

    private static void AddToEachColumn(Matrix matrix, double[] column)
    {
        double[] ones = [.. Enumerable.Repeat(1.0, matrix.Columns)];
        for (int t = 0; t < matrix.Rows; t++)
            Kernels.AddScaled(matrix.Row(t), column[t], ones);
    }

    private RegressionProcess WithoutDynamics() =>
        this with
        {
            Groups = [.. Groups.Select(group => group with { Process = ArmaProcess.WhiteNoise })],
            Factor = ArmaProcess.WhiteNoise,
        };

    private double[] Independent(RandomStream random, int count, double scale)
    {
        double[] shocks = new double[count];
        Shocks.FillIndependent(random, shocks);
        Kernels.Scale(shocks, scale);
        return shocks;
    }
}
