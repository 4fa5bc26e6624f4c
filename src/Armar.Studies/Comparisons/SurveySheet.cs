using System.Globalization;
using System.Text.RegularExpressions;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Reading;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Layouts;
using Armar.Studies.Panels.Reading.Numbers;

namespace Armar.Studies.Comparisons;

/// <summary>
/// One variable of the Survey of Professional Forecasters, as the Philadelphia Fed publishes its means and medians. A
/// row is a survey. RGDP1 is the level in the quarter before it and RGDP2 that in its own, and DRGDP2 the growth.
/// </summary>
internal sealed partial class SurveySheet
{
    /// <summary>The survey's own quarter, and the next four.</summary>
    public const int MostHorizon = 5;

    /// <summary>The survey gives these only as compounded rates, without a D before their names.</summary>
    private static readonly string[] PriceIndices = ["CPI", "CORECPI", "PCE", "COREPCE"];

    /// <summary>These head the survey's individual answers, or forecasts that say when they were made.</summary>
    private static readonly string[] OfOtherTables = ["ID", "AS_OF", "HORIZON", "H", "ORIGIN", "CUTOFF", ".ID"];

    /// <summary>What FRED and the Philadelphia Fed's real-time data call the survey's variables.</summary>
    private static readonly Dictionary<string, string[]> OtherNames = new()
    {
        ["RGDP"] = ["GDPC1", "ROUTPUT"],
        ["NGDP"] = ["GDP", "NOUTPUT"],
        ["PGDP"] = ["GDPCTPI", "P"],
        ["EMP"] = ["PAYEMS", "EMPLOY"],
        ["EMPB"] = ["PAYEMS", "EMPLOY"],
        ["UNEMP"] = ["UNRATE", "RUC"],
        ["INDPROD"] = ["INDPRO", "IPT"],
        ["HOUSING"] = ["HOUST", "HSTARTS"],
        ["RCONSUM"] = ["PCECC96", "RCON"],
        ["RNRESIN"] = ["PNFIC1", "PNFIx", "RINVBF"],
        ["RRESINV"] = ["PRFIC1", "PRFIx", "RINVRESID"],
        ["RFEDGOV"] = ["FGCEC1", "RGF"],
        ["RSLGOV"] = ["SLCEC1", "SLCEx", "RGSL"],
        ["CPI"] = ["CPIAUCSL"],
        ["CORECPI"] = ["CPILFESL"],
        ["PCE"] = ["PCECTPI"],
        ["COREPCE"] = ["PCEPILFE"],
    };

    private readonly Grid _grid;
    private readonly int _headerRow;
    private readonly OrderedDictionary<int, int> _rowOfQuarter = [];
    private readonly Dictionary<int, int> _columnOfNumber = [];

    /// <summary>By column, a value for each survey.</summary>
    private Dictionary<int, double[]> _figures = [];

    private SurveySheet(Grid grid, int headerRow, int yearColumn, int quarterColumn, string stem)
    {
        (_grid, _headerRow) = (grid, headerRow);
        Variable = stem.StartsWith('D') ? stem[1..] : stem;
        HasRates = stem.StartsWith('D') || PriceIndices.Contains(stem);
        for (int column = 0; column < grid.Width; column++)
        {
            if (Heading.Match(grid.Text(headerRow, column)) is { Success: true } match && Stem(match) == stem)
                _columnOfNumber[match.Value[^1] - '0'] = column;
        }

        for (int row = headerRow + 1; row < grid.Height; row++)
        {
            if (
                Number(row, yearColumn) is >= 1 and <= 9999 and double year
                && Number(row, quarterColumn) is >= 1 and <= 4 and double quarter
            )
            {
                _rowOfQuarter[(4 * ((int)year - 1)) + (int)quarter - 1] = row;
            }
        }
    }

    public string Variable { get; }

    /// <summary>Whether it has compounded rates of growth in percent a year, and not levels.</summary>
    public bool HasRates { get; }

    [GeneratedRegex("^(?<stem>[a-z]{3,})[1-6]$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Heading { get; }

    /// <summary>Null if the grid has another layout.</summary>
    public static SurveySheet? Of(Grid grid)
    {
        const int MostRowsToHeader = 20;
        for (int row = 0; row < Math.Min(grid.Height, MostRowsToHeader); row++)
        {
            string[] names = [.. Enumerable.Range(0, grid.Width).Select(at => grid.Text(row, at).ToUpperInvariant())];
            (int year, int quarter) = (Array.IndexOf(names, "YEAR"), Array.IndexOf(names, "QUARTER"));
            if (year < 0 || quarter < 0 || names.Intersect(OfOtherTables).Any())
                continue;
            if (Array.Find(names, Heading.IsMatch) is { } first)
                return new SurveySheet(grid, row, year, quarter, Stem(Heading.Match(first)));
        }

        return null;
    }

    /// <summary>Whether it is some variable's sheet, by the survey's name for it or another's.</summary>
    public bool IsOf(string target) =>
        OtherNames.GetValueOrDefault(Variable, []).Append(Variable).Contains(target, StringComparer.OrdinalIgnoreCase);

    /// <summary>Reads its figures as any table's numbers are read. Only the sheets that are used need that.</summary>
    /// <exception cref="InputException">Some cell is neither a number nor a mark for a missing one.</exception>
    public void ReadFigures(ReadOptions options, ReadingNotes notes)
    {
        string[] names = [.. Enumerable.Range(0, _grid.Width).Select(column => _grid.Text(_headerRow, column))];
        var table = new SourceTable(_grid, null, [.. _rowOfQuarter.Values], [.. _columnOfNumber.Values], names)
        {
            HasLabels = true,
        };
        var reader = new NumberReader(table, options, notes);
        List<NumberColumn> columns = reader.Scan();
        reader.Settle(columns);
        _figures = columns.ToDictionary(column => column.Index, column => column.Values);
    }

    /// <summary>A survey's figure for some horizon, where zero is the quarter before it; NaN if it has none.</summary>
    /// <param name="quarter">When it was taken, in quarters since the year one.</param>
    /// <param name="horizon">One for its own quarter.</param>
    public double At(int quarter, int horizon) =>
        _rowOfQuarter.IndexOf(quarter) is >= 0 and int survey
        && _columnOfNumber.TryGetValue(horizon + 1, out int column)
            ? _figures[column][survey]
            : double.NaN;

    private static string Stem(Match match) => match.Groups["stem"].Value.ToUpperInvariant();

    /// <summary>A year or a quarter, which an export may have given decimals; NaN in a row of remarks.</summary>
    private double Number(int row, int column) =>
        _grid.StoredNumber(row, column)
        ?? (
            double.TryParse(_grid.Text(row, column).Replace(',', '.'), CultureInfo.InvariantCulture, out double value)
                ? value
                : double.NaN
        );
}
