using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Processes;

internal enum ShockDistribution
{
    Normal,
    Laplace,
    Cauchy,
    T,
}

internal enum ShockStructure
{
    /// <summary>Series i and j have correlation ρ^|i − j|.</summary>
    Toeplitz,

    /// <summary>Every pair has correlation ρ, which cannot be negative.</summary>
    Equal,
}

/// <summary>White noise of variance one, or of scale one where there is no variance.</summary>
/// <param name="Distribution">That of the independent draws, which correlated shocks are weighted sums of.</param>
/// <param name="Freedom">The degrees of freedom of Student's t.</param>
/// <param name="Rho">How strongly the series' shocks correlate within a period.</param>
/// <param name="Structure">How that correlation falls with the distance between series.</param>
internal sealed record Shocks(
    ShockDistribution Distribution = default,
    double Freedom = 0,
    double Rho = 0,
    ShockStructure Structure = default
)
{
    /// <summary>The correlation of series that are 0, 1, 2 and so on apart.</summary>
    public double[] Correlations(int count)
    {
        double[] correlations = new double[count];
        for (int apart = 0; apart < count; apart++)
        {
            correlations[apart] =
                apart == 0 ? 1
                : Structure == ShockStructure.Equal ? Rho
                : Rho * correlations[apart - 1];
        }
        return correlations;
    }

    /// <summary>A period in each row, and a series in each column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(RandomStream random, Matrix shocks)
    {
        for (int t = 0; t < shocks.Rows; t++)
            FillIndependent(random, shocks.Row(t));
        if (Rho == 0)
            return;

        if (Structure == ShockStructure.Equal)
        {
            double[] common = new double[shocks.Rows];
            FillIndependent(random, common);
            for (int t = 0; t < shocks.Rows; t++)
            {
                foreach (ref double shock in shocks.Row(t))
                    shock = (Math.Sqrt(Rho) * common[t]) + (Math.Sqrt(1 - Rho) * shock);
            }

            return;
        }

        double rho = Rho;
        double own = Math.Sqrt(1 - (rho * rho));
        for (int t = 0; t < shocks.Rows; t++)
        {
            Span<double> row = shocks.Row(t);
            double before = row.IsEmpty ? 0 : row[0];
            for (int j = 1; j < row.Length; j++)
                row[j] = before = (rho * before) + (own * row[j]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillIndependent(RandomStream random, Span<double> shocks)
    {
        if (Distribution == ShockDistribution.Normal)
        {
            FillNormal(random, shocks);
            return;
        }

        foreach (ref double shock in shocks)
        {
            (double x, double y, double square) = random.InDisc();
            shock = HeavyTailed(x, y, square);
        }
    }

    /// <summary>Marsaglia's polar method gives two from each point. The logarithms are taken together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillNormal(RandomStream random, Span<double> shocks)
    {
        using var scratch = Scratch.Open();
        int count = (shocks.Length + 1) / 2;
        Matrix work = scratch.UnclearedMatrix(2, 2 * count);
        Span<double> points = work.Row(0);
        Span<double> squares = work.Row(1)[..count];
        Span<double> logs = work.Row(1)[count..];
        for (int k = 0; k < count; k++)
            (points[2 * k], points[(2 * k) + 1], squares[k]) = random.InDisc();
        squares.CopyTo(logs);
        Logarithms.Apply(logs);
        for (int k = 0; k < count; k++)
        {
            double stretch = Math.Sqrt(-2 * logs[k] / squares[k]);
            points[2 * k] *= stretch;
            points[(2 * k) + 1] *= stretch;
        }

        points[..shocks.Length].CopyTo(shocks);
    }

    /// <summary>The point's squared radius is uniform and independent of its angle.</summary>
    private double HeavyTailed(double x, double y, double square) =>
        Distribution switch
        {
            ShockDistribution.Laplace => Math.CopySign(PortableMath.Log(square), x) * Math.Sqrt(0.5),
            ShockDistribution.Cauchy => x / y,
            _ => x * StudentStretch(square),
        };

    /// <summary>Bailey's polar method, scaled to variance one where there is a variance.</summary>
    private double StudentStretch(double square)
    {
        double scale = Freedom > 2 ? Freedom - 2 : Freedom;
        double power = PortableMath.Exp(-2 / Freedom * PortableMath.Log(square));
        return Math.Sqrt(scale * (power - 1) / square);
    }
}
