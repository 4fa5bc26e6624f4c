using Armar.Studies.Core;
using Armar.Studies.Panels.Reading;

namespace Armar.Studies.Comparisons;

/// <summary>Looks for forecasts in other units than the outcomes that they borrow from another file.</summary>
internal sealed class UnitsCheck(ForecastPool pool, string[] methods, string? actuals)
{
    /// <summary>No forecaster is this many times off in size, and by this many interquartile ranges.</summary>
    private const double Implausible = 4;

    /// <summary>
    /// Forecasts this many times smaller may be fractions for percentages, or just shrunk to nothing.
    /// </summary>
    private const double Suspect = 100;

    private const int FewestOutcomes = 5;

    /// <summary>A warning for each method whose units are in doubt.</summary>
    /// <exception cref="InputException">Some method's are plainly wrong.</exception>
    public IEnumerable<string> Run(string[] targets)
    {
        Dictionary<string, string> doubts = [];
        foreach (ForecastCase one in targets.SelectMany(pool.CasesOf))
        {
            Occasion[] known = Array.FindAll(pool.At(one), occasion => occasion.HasOutcome);
            foreach (string method in known.Length < FewestOutcomes ? [] : methods)
            {
                if (Check($"{ReadingNotes.Quote(one.Target)} at {one.Heading}", known, method) is { } doubt)
                    doubts.TryAdd(method, doubt);
            }
        }

        return doubts.Values;
    }

    private static double Quantile(IEnumerable<double> values, double probability)
    {
        double[] sorted = [.. values.Order()];
        return sorted[(int)(probability * (sorted.Length - 1))];
    }

    /// <summary>A run's outcomes are worked out from --actuals in the run's own units.</summary>
    private bool Borrows(GivenForecast forecast) =>
        actuals is null
            ? double.IsNaN(forecast.File.Actuals?[forecast.Position] ?? double.NaN)
            : forecast.File.Run is null;

    private string? Check(string subject, Occasion[] known, string method)
    {
        Occasion[] made = Array.FindAll(known, one =>
            one.Forecasts.TryGetValue(method, out GivenForecast given) && Borrows(given)
        );
        if (made.Length == 0)
            return null;

        double[] outcomes = Array.ConvertAll(known, one => one.Outcome);
        double outcomeSize = Quantile(outcomes.Select(Math.Abs), 0.75);
        double forecastSize = Quantile(made.Select(one => Math.Abs(one.Forecasts[method].Value)), 0.5);
        if (outcomeSize == 0 || forecastSize == 0)
            return null;

        (double lower, double upper) = (Quantile(outcomes, 0.25), Quantile(outcomes, 0.75));
        double error = Quantile(made.Select(one => Math.Abs(one.Forecasts[method].Value - one.Outcome)), 0.5);
        double typical = Quantile(made.Select(one => one.Forecasts[method].Value), 0.5);
        string finding =
            $"{made[0].Forecasts[method].File.Path}: {ReadingNotes.Quote(method)} forecasts {subject} at about "
            + $"{Figures.Significant(typical, 3)}, but half of the outcomes in "
            + $"{actuals ?? made[0].Outcomes[0].File.Path} lie from "
            + $"{Figures.Significant(lower, 3)} to {Figures.Significant(upper, 3)}.";
        bool isOtherSize = Math.Max(forecastSize / outcomeSize, outcomeSize / forecastSize) > Implausible;
        if (isOtherSize && error > Implausible * (upper - lower))
        {
            throw new InputException(
                $"{finding} The forecasts must be in other units.{pool.ConversionAdvice} To score them as they are, "
                    + "give the outcomes in their file, in a column 'actual'"
                    + (actuals is null ? "." : ", and no --actuals.")
            );
        }

        return outcomeSize > Suspect * forecastSize ? $"{finding} Check that they are in the same units." : null;
    }
}
