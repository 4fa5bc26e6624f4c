using Armar.Studies.Core;
using Armar.Studies.Origins.Keys;

namespace Armar.Studies.Comparisons;

/// <summary>Decides whether a comparison's forecasts are scored across their series, and opens them if so.</summary>
internal static class SeriesSource
{
    /// <summary>A table with more series than this is scored so unless the user says otherwise.</summary>
    private const int MostTestedSingly = 1000;

    private const int MostBytesOfSmall = 1 << 20;

    /// <summary>Null if they are to be tested series by series.</summary>
    /// <param name="input">The files and the settings.</param>
    /// <param name="keys">Those that apply across series.</param>
    public static ISeriesForecasts? Open(ComparisonInput input, SettingKey[] keys)
    {
        SettingTable settings = input.Settings;
        string? other = ComparisonKeys.OfStudy.Except(keys).Select(key => key.Name).FirstOrDefault(settings.Has);
        bool areRounds = input.Actuals is not null && input.Runs.Any(run => run is { IsIndependent: true });
        bool isAsked = settings.Has(IndependentKeys.Independent)
            ? settings.Read(IndependentKeys.Independent)
            : areRounds || ComparisonKeys.OfIndependent.Any(key => settings.Has(key));
        if (isAsked && other is not null)
            throw settings.Error(other, "this has no effect on independent series. Leave it out.");
        if (isAsked)
            return areRounds ? new IndependentRounds(input) : new CrossValidation(input);
        bool isLeftOpen = other is null && !settings.Has(IndependentKeys.Independent);
        return isLeftOpen && input.Runs.All(run => run is null) ? Unasked(input) : null;
    }

    /// <summary>A table of cross-validation that has very many series, or whose history is given.</summary>
    private static CrossValidation? Unasked(ComparisonInput input)
    {
        if (input.Actuals is null && !MayHaveManySeries(input))
            return null;
        try
        {
            var table = new CrossValidation(input);
            if (input.Actuals is not null || table.Keys > MostTestedSingly)
                return table;
            table.Dispose();
            return null;
        }
        catch (InputException)
        {
            // It has another layout, or a fault that the other reader reports.
            return null;
        }
    }

    /// <summary>A small file seldom has, so it is first read for tests by series. A pipe has no length.</summary>
    private static bool MayHaveManySeries(ComparisonInput input) =>
        input.Paths is [var path]
        && File.Exists(path)
        && new FileInfo(path).Length is > 0 and long bytes
        && (bytes > MostBytesOfSmall || input.Files[0].Targets?.Distinct().Count() > MostTestedSingly);
}
