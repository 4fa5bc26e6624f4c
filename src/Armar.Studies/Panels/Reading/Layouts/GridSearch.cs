using Armar.Studies.Core;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Numbers;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>Looks into a grid whose header row is not known yet.</summary>
internal static class GridSearch
{
    /// <summary>How far down a header may be.</summary>
    public const int TopRows = 200;

    private const int SampleRun = 40;

    /// <summary>A run of rows from the first one, and as many again spread over the rest.</summary>
    public static int[] Sample(int first, int end)
    {
        int count = Math.Min(end - first, 2 * SampleRun);
        int[] rows = new int[count];
        for (int at = 0; at < count; at++)
        {
            rows[at] =
                first
                + (
                    at < SampleRun
                        ? at
                        : SampleRun
                            - 1
                            + (int)((long)(at - SampleRun + 1) * (end - first - SampleRun) / (count - SampleRun))
                );
        }
        return rows;
    }

    /// <summary>The column that an option names by its heading or its number.</summary>
    public static int Column(this Grid grid, string name, string flag)
    {
        name = name.Trim();
        bool isNumber = int.TryParse(name, out int number) && number >= 1 && number <= grid.Width;
        int rows = isNumber ? 0 : Math.Min(grid.Height, TopRows),
            fullest = 0;
        for (int row = 0; row < rows; row++)
        {
            // A title that stands alone in its row heads no column.
            for (int column = 0; column < grid.WidthOf(row); column++)
            {
                if (
                    grid[row, column].Equals(name, StringComparison.OrdinalIgnoreCase)
                    && (grid.Filled(row) > 1 || grid.Width <= 2)
                )
                {
                    return column;
                }
            }

            fullest = grid.Filled(row) > grid.Filled(fullest) + 1 ? row : fullest;
        }

        IEnumerable<string> headings = Enumerable
            .Range(0, grid.Width)
            .Select(column => grid.Text(fullest, column))
            .Where(text => text.Length > 0);
        return isNumber
            ? number - 1
            : throw new InputException(
                $"{flag}: {grid.Source} has no column '{name}'. {Spelling.Advice(name, headings)}"
            );
    }

    public static bool Mentions(this Grid grid, string name)
    {
        for (int row = 0; row < grid.Height; row++)
        {
            for (int column = 0; column < grid.WidthOf(row); column++)
            {
                if (grid[row, column].Equals(name, StringComparison.OrdinalIgnoreCase))
                    return true;
            }
        }

        return false;
    }

    public static bool HasNumber(this Grid grid, int row, int column) => Numeral.Read(grid[row, column]).IsNumber;

    public static bool HasText(this Grid grid, int row, int column) =>
        !grid.HasNumber(row, column) && !MissingMarkers.IsUsual(grid[row, column]);

    public static bool Wants(this ReadOptions options, string name)
    {
        foreach (string wanted in options.Wanted)
        {
            if (name.AsSpan().Equals(wanted.AsSpan().Trim(), StringComparison.OrdinalIgnoreCase))
                return true;
        }

        return false;
    }

    public static bool IsNone(string? option) => "none".Equals(option?.Trim(), StringComparison.OrdinalIgnoreCase);
}
