using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;
using Armar.Numerics.Seasonality;

namespace Armar.Numerics.Univariate;

/// <summary>Estimates of the states before a series' first value, for one kind of season.</summary>
internal sealed class EtsStart
{
    private const int OpeningValues = 10;

    /// <summary>A pattern may drift, so cycles after these say little about the first.</summary>
    private const int OpeningCycles = 50;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public EtsStart(double[] values, int season, EtsSeason kind)
    {
        bool multiplies = kind == EtsSeason.Multiplicative;
        Pattern = kind == EtsSeason.None ? [0] : Decompose(values, season, multiplies);
        double[] adjusted = new double[values.Length];
        for (int t = 0, place = 0; t < values.Length; t++, place = place + 1 == Pattern.Length ? 0 : place + 1)
            adjusted[t] = multiplies ? values[t] / Pattern[place] : values[t] - Pattern[place];

        double changes = 0;
        for (int t = 1; t < values.Length; t++)
            changes += Math.Abs(adjusted[t] - adjusted[t - 1]);
        Unit = Math.Max(changes / (values.Length - 1), 1e-6);
        Slope = (adjusted[^1] - adjusted[0]) / (values.Length - 1) / Unit;
        Level = Kernels.Centre(adjusted.AsSpan(0, Math.Min(OpeningValues, values.Length / 3)));
    }

    /// <summary>The season's effects from the first value on. Without a season, it is a single zero.</summary>
    public double[] Pattern { get; }

    /// <summary>All but one of the effects count as parameters, since their mean is fixed.</summary>
    public int FreeEffects => Pattern.Length - 1;

    public double Level { get; }

    /// <summary>The mean change, in units.</summary>
    public double Slope { get; }

    /// <summary>The mean size of a change, once the pattern is out.</summary>
    public double Unit { get; }

    /// <summary>The classical decomposition: each place's mean deviation from a centred moving average.</summary>
    private static double[] Decompose(double[] values, int season, bool multiplies)
    {
        values = values[..Math.Min(values.Length, OpeningCycles * season)];
        double[] trend = SeasonalTrend.Of(values, season);
        double[] pattern = new double[season];
        int edge = season / 2;
        for (int place = 0; place < season; place++)
        {
            int count = 0;
            for (int t = place < edge ? place + season : place; t < values.Length - edge; t += season, count++)
                pattern[place] += multiplies ? values[t] / trend[t] : values[t] - trend[t];
            pattern[place] /= count;
        }

        double mean = Kernels.Centre(pattern);
        return multiplies ? Array.ConvertAll(pattern, effect => Math.Max(1 + (effect / mean), 1e-6)) : pattern;
    }
}
