using Armar.Numerics.Processes;

namespace Armar.Numerics.Tests.Processes;

public class UnitRootTests
{
    // From statsmodels 0.13: adfuller(x, maxlag=int(12 * (len(x) / 100) ** 0.25), autolag="BIC").
    [Theory]
    [InlineData(0, false, -11.565696529222903, -2.883867891664528)]
    [InlineData(0, true, 0.6085600388963746, -2.883867891664528)]
    [InlineData(7, false, -4.443147014285839, -2.884580323367261)]
    [InlineData(7, true, 0.2845752826208665, -2.8847655969877666)]
    [InlineData(40, false, -5.406022549255213, -2.883867891664528)]
    [InlineData(40, true, -0.12778530504210459, -2.8840418343195267)]
    [InlineData(90, false, -10.840604816609025, -2.883867891664528)]
    [InlineData(90, true, -1.9790114793117881, -2.8840418343195267)]
    public void The_statistic_and_critical_value_agree_with_statsmodels(
        int series,
        bool summed,
        double statistic,
        double critical
    )
    {
        double[] x = R.X[series];
        (double value, int rows) = UnitRoot.Statistic(summed ? [.. x.Select((_, t) => x[..(t + 1)].Sum())] : x);

        Assert.Equal(statistic, value, 1e-7);
        Assert.Equal(critical, UnitRoot.CriticalValue(rows), 1e-12);
    }
}
