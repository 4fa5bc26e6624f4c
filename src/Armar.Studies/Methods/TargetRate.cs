using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Studies.Methods;

/// <summary>
/// A target's rate r over the window: its level or log under codes 1 and 4, and else its scaled first difference.
/// A forecast of r's path gives one of the outcome, under any code and in either form.
/// </summary>
/// <param name="Values">r in each period of the window.</param>
/// <param name="Differences">How often the target's code differences it.</param>
/// <param name="Horizon">The periods from the origin to the date forecast.</param>
internal sealed record TargetRate(double[] Values, int Differences, int Horizon)
{
    /// <summary>Whether the outcome is an average over the horizon, and not one period's value.</summary>
    public bool Averages { get; init; }

    /// <summary>The periods from the latest value to the origin.</summary>
    public int Lag { get; init; }

    public int PeriodsPerYear { get; init; } = 1;

    /// <summary>The periods in a seasonal cycle: a year, or a week for daily data and a day for hourly data.</summary>
    public int Season { get; init; } = 1;

    /// <summary>The place in the season of each step from the latest value. Zero and below are the window's.</summary>
    public Func<int, int> PlaceAt { get; init; } = _ => 0;

    /// <summary>The periods from the latest value to the date forecast.</summary>
    public int Steps => Lag + Horizon;

    /// <summary>Whether the outcome is a difference of two rates yet to come, so that their level drops out.</summary>
    public bool OutcomeIsStep => Differences == 2 && BaseStep > 0;

    /// <summary>The step whose rate the outcome is measured from, under second differences.</summary>
    private int BaseStep => Averages ? Lag : Steps - 1;

    /// <summary>The outcome, if r takes this value at each step from 1 to <see cref="Steps"/>.</summary>
    public double Outcome(Func<int, double> path)
    {
        double At(int step) => step == 0 ? Values[^1] : path(step);

        if (!Averages)
            return Differences == 2 ? At(Steps) - At(Steps - 1) : At(Steps);
        double sum = 0;
        for (int step = Lag + 1; step <= Steps; step++)
            sum += At(step);
        return (sum / Horizon) - (Differences == 2 ? At(Lag) : 0);
    }

    /// <summary>The variance of the outcome's error, if the rate is a level that wanders plus noise.</summary>
    /// <param name="ofShock">The variance of the shock at each step.</param>
    /// <param name="lasting">The share of a shock that stays in the later rates.</param>
    /// <param name="ofLevel">The variance of the error in today's level.</param>
    public double ErrorVariance(Func<int, double> ofShock, double lasting, double ofLevel)
    {
        int periods = Averages ? Horizon : 1;
        double variance = ofLevel;
        for (int step = 1; step <= Steps; step++)
        {
            int later = Steps - step;
            double weight = (later < periods ? 1 + (lasting * later) : lasting * periods) / periods;
            variance += weight * weight * ofShock(step);
        }

        return variance;
    }

    /// <summary>The mean absolute error, within the window, of repeating the latest value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double MeanChange()
    {
        double sum = 0;
        for (int t = 1; t < Values.Length; t++)
            sum += Math.Abs(Values[t] - Values[t - 1]);
        return sum / (Values.Length - 1);
    }

    /// <summary>The outcome of each period whose future is known.</summary>
    public double[] Outcomes()
    {
        double[] outcomes = Futures();
        if (Differences == 2)
            Kernels.AddScaled(outcomes, -1, Values.AsSpan(BaseStep));
        return outcomes;
    }

    /// <summary>For each period whose future is known, r's average over the horizon, or else its value there.</summary>
    public double[] Futures()
    {
        double[] futures = new double[Math.Max(0, Values.Length - Steps)];
        int periods = Averages ? Horizon : 1;
        for (int back = 0; back < periods && futures.Length > 0; back++)
            Kernels.AddScaled(futures, 1.0 / periods, Values.AsSpan(Steps - back));
        return futures;
    }
}
