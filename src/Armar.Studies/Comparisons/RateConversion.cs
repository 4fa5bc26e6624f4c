using Armar.Numerics.Algebra;
using Armar.Studies.Core;
using Armar.Studies.Documents;

namespace Armar.Studies.Comparisons;

/// <summary>Turns compounded rates of growth, as forecasters publish them, into a run's log rates.</summary>
internal sealed class RateConversion(IReadOnlyList<ForecastFile> files, ForecastCalendar calendar, SettingTable table)
{
    /// <summary>Outcomes that differ by less than this on average are the same ones, rounded.</summary>
    private const double Rounding = 0.05;

    private const int LogGrowth = 5;

    private string SoleTarget => field ??= ForecastPool.SoleTarget(files);

    private IEnumerable<ForecastFile> Runs => files.Where(file => file.Run is not null);

    /// <summary>Both rates are in percent a year. NaN for a fall of 100% or more.</summary>
    public static double LogRate(double compounded) =>
        compounded > -100 ? 100 * PortableMath.Log(1 + (compounded / 100)) : double.NaN;

    /// <summary>Converts the tables that have such rates, in place, and says so of each.</summary>
    /// <exception cref="InputException">That was asked for, and cannot be done.</exception>
    public IEnumerable<string> ConvertAll()
    {
        bool? asked = table.Has(ComparisonKeys.Compounded) ? table.Read(ComparisonKeys.Compounded) : null;

        // A table with known_through is Armar's own, and one with horizons was always taken as it stands.
        foreach (
            ForecastFile file in files.Where(file =>
                file is { Run: null, IsConverted: false } && (asked ?? file is { AsOfs: not null, KnownThrough: null })
            )
        )
        {
            HashSet<string> growing = [.. (file.Targets ?? [SoleTarget]).Distinct().Where(IsLogGrowth)];
            int[] positions = [.. Enumerable.Range(0, file.Length).Where(at => growing.Contains(Target(file, at)))];
            if (positions.Length == 0 && asked is true)
            {
                throw table.Error(
                    ComparisonKeys.Compounded,
                    $"no run among the files forecasts the growth (code {LogGrowth}) of a target of {file.Path}, so "
                        + "there is nothing to convert to."
                );
            }

            if (positions.Length == 0 || (asked is null && HasLogOutcomes(file, positions)))
                continue;
            Convert(file, positions);
            yield return $"{file.Path}: its figures for {Figures.Some(growing)} were taken for compounded rates in "
                + "percent a year, and converted to the run's log rates by 100 ln(1 + r/100)."
                + (asked is null ? " --compounded false leaves them as they are." : "");
        }
    }

    private static void Convert(ForecastFile file, int[] positions)
    {
        foreach (double[] values in file.InTargetsUnits)
        {
            foreach (int position in positions)
            {
                values[position] =
                    values[position] <= -100
                        ? throw new InputException(
                            $"{file.Place(position)}: {(Cell)values[position]} cannot be a compounded rate in percent. "
                                + "Correct it, or give --compounded false."
                        )
                        : LogRate(values[position]);
            }
        }

        file.IsConverted = true;
    }

    private string Target(ForecastFile file, int position) => file.Targets?[position] ?? SoleTarget;

    private bool IsLogGrowth(string target) =>
        Runs.Any(file => file.Run!.Definition(target, calendar.Timeline.RowsPerYear)?.Transform.Code == LogGrowth);

    /// <summary>Whether a table's outcomes are a run's already, and conversion would take them further off.</summary>
    private bool HasLogOutcomes(ForecastFile file, int[] positions)
    {
        ILookup<(string, int), double> ofRuns = Runs.Where(run => run.AsOfs is not null)
            .SelectMany(run => Outcomes(run, Enumerable.Range(0, run.Length)))
            .ToLookup(one => one.Subject, one => one.Value);
        (double Given, double OfRun)[] pairs =
        [
            .. from one in Outcomes(file, positions)
            from other in ofRuns[one.Subject].Take(1)
            select (one.Value, other),
        ];
        double asTheyStand = pairs.Sum(pair => Math.Abs(pair.Given - pair.OfRun));
        double converted = pairs.Sum(pair => Math.Abs(LogRate(pair.Given) - pair.OfRun));
        return asTheyStand < converted && asTheyStand < Rounding * pairs.Length;
    }

    private IEnumerable<((string, int) Subject, double Value)> Outcomes(
        ForecastFile file,
        IEnumerable<int> positions
    ) =>
        from position in positions
        let outcome = file.Actuals?[position] ?? double.NaN
        where !double.IsNaN(outcome)
        select ((Target(file, position), calendar.Locate(file, position).Date), outcome);
}
