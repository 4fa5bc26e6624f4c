using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Reading;

namespace Armar.Studies.Comparisons;

/// <summary>
/// Turns forecasts of a series' level into forecasts of a backtest's target, by the levels at each origin.
/// </summary>
internal sealed class LevelConversion(IReadOnlyList<ForecastFile> files, ForecastCalendar calendar, SettingTable table)
{
    private readonly SourceRun _backtest = files
        .Select(file => file.Run)
        .FirstOrDefault(run => run is { IsBacktest: true })
        ?? throw table.Error(ComparisonKeys.FromLevels, "name a backtest's folder too, as it says what to convert to.");

    private readonly string _soleTarget = ForecastPool.SoleTarget(files);
    private readonly Dictionary<int, int?> _panelRows = [];

    /// <summary>Converts every file that is not a run's, in place, and says what it did to each.</summary>
    /// <exception cref="InputException">A forecast cannot be converted.</exception>
    public IEnumerable<string> ConvertAll()
    {
        foreach (ForecastFile file in files.Where(file => file is { Run: null, IsConverted: false }))
        {
            int unconverted = Enumerable.Range(0, file.Length).Count(position => !Convert(file, position));
            file.IsConverted = true;
            string lost =
                unconverted == 0
                    ? ""
                    : $" Left out, as its data has no level at their origin: {Figures.Count(unconverted, "row")}.";
            yield return $"{file.Path}: its levels were converted to the backtest's target.{lost}";
        }
    }

    private bool Convert(ForecastFile file, int position)
    {
        (int origin, _, int horizon) = calendar.Locate(file, position);
        string target = file.Targets?[position] ?? _soleTarget;
        TargetDefinition definition = Definition(target, horizon, file.Place(position));
        Transform transform = definition.Transform;
        double[] linear =
        [
            .. KnownLevels(target, origin, transform.Reach).Select(transform.Linearize),
            .. new double[horizon],
        ];
        bool isConverted = true;
        foreach (double[] values in file.InTargetsUnits.Where(values => !double.IsNaN(values[position])))
        {
            if (!transform.Accepts(values[position]))
            {
                throw new InputException(
                    $"{file.Place(position)}: {(Cell)values[position]} cannot be a level of "
                        + $"{ReadingNotes.Quote(target)}, which has code {transform.Code}. "
                        + "Correct it, or leave out --from-levels."
                );
            }

            linear[^1] = transform.Linearize(values[position]);
            values[position] = definition.Outcome(linear, transform.Reach, horizon);
            isConverted &= !double.IsNaN(values[position]);
        }

        return isConverted;
    }

    private TargetDefinition Definition(string target, int horizon, string place)
    {
        TargetDefinition definition = _backtest.Definition(target, _backtest.Panel.Timeline.RowsPerYear)
            ?? throw new InputException(
                $"{place}: the backtest has no series {ReadingNotes.Quote(target)}. Name it alike."
            );
        bool isDetermined =
            horizon == 1
            || definition.Transform.Differences == 0
            || definition is { Averages: true, Transform.TakesGrowth: false };
        return isDetermined
            ? definition
            : throw new InputException(
                $"{place}: one level does not determine the backtest's target at h = {horizon}. Run the backtest with "
                    + "--target-form average and a code other than 7, or convert the forecasts yourself."
            );
    }

    /// <summary>
    /// The level at an origin and some before it, from the release of that day if there are releases.
    /// </summary>
    private IEnumerable<double> KnownLevels(string target, int origin, int before)
    {
        Panel panel = _backtest.Panel;
        if (!_panelRows.TryGetValue(origin, out int? found))
            _panelRows[origin] = found = panel.Timeline.Find(calendar.Timeline.Label(origin));
        if (found is not { } row)
            return Enumerable.Repeat(double.NaN, before + 1);

        Series series = panel.Series.First(one => one.Name == target);
        Observations levels = series.Vintages.FirstOrDefault(vintage => vintage.Origin == row)?.Levels ?? series.Levels;
        return levels.Window(row - before, row);
    }
}
