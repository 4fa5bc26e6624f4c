using System.Globalization;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Keyed;
using Armar.Studies.Panels.Reading;
using Armar.Studies.Panels.Reading.Files;
using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Comparisons;

/// <summary>A row of the table of a run of independent series.</summary>
/// <param name="Round">The run.</param>
/// <param name="Target">Its key, with the column after a point if the run has several targets.</param>
/// <param name="Horizon">Periods ahead.</param>
/// <param name="Origin">As the table writes it.</param>
/// <param name="Date">Likewise.</param>
/// <param name="Method">Its name.</param>
/// <param name="Numbers">The forecast, and then the two ends of its interval at each of the run's levels.</param>
internal sealed record RoundForecast(
    IndependentRound Round,
    string Target,
    int Horizon,
    string Origin,
    string Date,
    string Method,
    double[] Numbers
);

/// <summary>One run of independent series, whose table is read a key at a time, as it may not fit in memory.</summary>
internal sealed class IndependentRound
{
    private readonly string _file;
    private readonly string[] _columns;

    /// <exception cref="InputException">The folder has no table of forecasts.</exception>
    public IndependentRound(SourceRun run)
    {
        Run = run;
        Levels = run.Levels;
        _columns = run.Settings.Read(DesignKeys.Target) ?? ["y"];
        _file = new[] { SetForecast.File, Table.AsParquet(SetForecast.File) }
            .Select(name => Path.Combine(run.Folder, name))
            .FirstOrDefault(File.Exists)
            ?? throw new InputException(
                $"{run.Folder}: the folder has no {SetForecast.File}. 'armar report' writes it."
            );
    }

    public SourceRun Run { get; }

    public int[] Levels { get; }

    public bool HasOneColumn => _columns.Length == 1;

    /// <summary>The data's column that a target is of.</summary>
    public string Column(string target) =>
        _columns.Where(name => target.EndsWith($".{name}", StringComparison.Ordinal)).MaxBy(name => name.Length)
        ?? _columns[0];

    /// <summary>The transform code that the run was given for a column, if any.</summary>
    public int? Code(string column) =>
        Run
            .Settings.Read(DesignKeys.Transform)
            ?.Select(item => item.Split('=', StringSplitOptions.TrimEntries))
            .Where(sides => NameComparer.AnyCase.Equals(string.Join('=', sides[..^1]), column))
            .Select(sides => (int?)Run.Settings.ParseInt(DesignKeys.Transform, sides[^1], 1, 7))
            .LastOrDefault();

    /// <summary>Each key's rows, in the natural order of the keys, which is how the run wrote them.</summary>
    /// <exception cref="InputException">The table has been changed since.</exception>
    public IEnumerable<(string Key, List<RoundForecast> Rows)> Keys()
    {
        (string Key, List<RoundForecast> Rows) present = ("", []);
        foreach (RoundForecast row in Rows())
        {
            string key = HasOneColumn
                ? row.Target
                : row.Target[..Math.Max(0, row.Target.Length - Column(row.Target).Length - 1)];
            if (key != present.Key && present.Rows.Count > 0)
            {
                yield return NaturalOrder.Compare(present.Key, key) <= 0 ? present : throw Changed();
                present.Rows = [];
            }

            present.Key = key;
            present.Rows.Add(row);
        }

        if (present.Rows.Count > 0)
            yield return present;
    }

    private static double Number(Grid grid, int row, int column) =>
        grid.StoredNumber(row, column)
        ?? (double.TryParse(grid[row, column], CultureInfo.InvariantCulture, out double value) ? value : double.NaN);

    private InputException Changed() =>
        new($"{_file}: the table is not as its run wrote it. 'armar report {Run.Folder}' writes it again.");

    private IEnumerable<RoundForecast> Rows()
    {
        string[] headings =
        [
            .. "target horizon origin date method forecast lower upper".Split(' '),
            .. Levels.Skip(1).SelectMany(level => new[] { $"lower_{level}", $"upper_{level}" }),
        ];
        int[]? places = null;
        foreach (
            Grid part in new SourceFile(new DataFile(_file, []), new ReadOptions { AreIndependent = true }).Parts()
        )
        {
            int first = places is null ? 1 : 0;
            places ??= Array.ConvertAll(headings, heading =>
                Enumerable.Range(0, part.Width).FirstOrDefault(column => part.Text(0, column) == heading, -1)
            );
            if (
                places is not [int target, int horizon, int origin, int date, int method, .. int[] numbers]
                || places.Contains(-1)
            )
            {
                throw Changed();
            }
            for (int row = first; row < part.Height; row++)
            {
                yield return new RoundForecast(
                    this,
                    ForecastFile.Unguarded(part.Text(row, target)),
                    Number(part, row, horizon) is >= 1 and <= ForecastFile.MostHorizon and double steps
                        ? (int)steps
                        : throw Changed(),
                    part.Text(row, origin),
                    part.Text(row, date),
                    ForecastFile.Unguarded(part.Text(row, method)),
                    Array.ConvertAll(numbers, column => Number(part, row, column))
                );
            }
        }
    }
}
