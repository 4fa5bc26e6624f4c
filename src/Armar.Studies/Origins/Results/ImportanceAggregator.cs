using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Joint;
using Armar.Studies.Origins.Designs;

namespace Armar.Studies.Origins.Results;

/// <summary>Averages the predictors' importances over the origins, for the methods that measure them.</summary>
internal sealed class ImportanceAggregator(ForecastDesign design, IReadOnlyList<string> groups)
{
    public const string File = "importances.csv";

    private const int MostTables = 12;
    private const int MostUnfolded = 6;
    private const int RowsShown = 12;
    private const int HorizonsShown = 8;

    private readonly bool _isWanted = design.Methods.Any(method =>
        method.Combination is null && method.Forecaster.HasImportances
    );

    /// <summary>Keyed by the target's place in the study, the horizon and the method.</summary>
    private readonly SortedDictionary<(int Target, int Horizon, int Method), Tally> _tallies = [];

    /// <summary>By target, horizon and method, the most important first. One never used has no row.</summary>
    public IEnumerable<ImportanceRow> Rows => _tallies.Keys.SelectMany(RowsOf);

    /// <summary>Those of one target, horizon and method.</summary>
    public IEnumerable<ImportanceRow> Of(string target, int horizon, string method) =>
        RowsOf(
            (
                Array.IndexOf(design.TargetNames, target),
                horizon,
                Array.FindIndex(design.Methods, one => one.Name == method)
            )
        );

    public void Add(OriginResult stored)
    {
        if (!_isWanted)
            return;
        foreach (StoredForecast forecast in stored.Forecasts.Where(forecast => forecast.Importances.Count > 0))
        {
            var key = (Array.IndexOf(design.Targets, forecast.Target), forecast.Horizon, forecast.Method);
            if (!_tallies.TryGetValue(key, out Tally? tally))
                _tallies[key] = tally = new Tally();
            tally.Forecasts++;
            foreach (StoredImportance importance in forecast.Importances)
                tally.Sums[importance.Series] = tally.Sums.GetValueOrDefault(importance.Series) + importance.Share;
        }
    }

    public Table Table() =>
        new Columns<ImportanceRow>()
            .Text("target", row => row.Target)
            .Whole("horizon", row => row.Horizon)
            .Text("method", row => row.Method)
            .Text("predictor", row => row.Predictor)
            .Text("group", row => row.Group)
            .Number("importance", row => row.Importance)
            .ToTable(File, Rows);

    /// <summary>For the first targets and methods, the predictors and groups that matter most.</summary>
    public Section Section()
    {
        bool hasGroups = design.Predictors.Select(series => groups[series]).Distinct().Count() > 1;
        List<Block> tables = [];
        foreach (var rows in Rows.GroupBy(row => (row.Target, row.Method)).Take(MostTables))
        {
            tables.Add(Ranking([.. rows], "predictor", row => row.Predictor));
            if (hasGroups)
                tables.Add(Ranking([.. rows], "group", row => row.Group.Length > 0 ? row.Group : "no group"));
        }

        return new Section("Importances", tables) { IsFolded = tables.Count > MostUnfolded };
    }

    /// <summary>What a method's importances are.</summary>
    public string Note(string method)
    {
        // A combination that picks one member has that member's importances.
        Method named = design.Methods.First(one => one.Name == method);
        IEnumerable<string> meanings =
            from single in named.Combination?.Members ?? [named]
            where single.Forecaster.HasImportances
            select Meaning(single.Forecaster);
        return $"{string.Join(' ', meanings.Distinct())} It describes the fit, and is no test. "
            + $"{File} has every target, horizon and predictor.";
    }

    private static string Meaning(Forecaster forecaster) =>
        forecaster.IsJoint
            ? "Percent of how far the series' latest values move a forecast, against each at its mean. Each forecast "
                + $"counts the {VarImportances.MostKept} that move it most."
            : "Percent of the fall in the training rows' squared error that is due to splits on each, with all "
                + "its lags.";

    private Exhibit Ranking(ImportanceRow[] rows, string what, Func<ImportanceRow, string> label)
    {
        int[] horizons = [.. rows.Select(row => row.Horizon).Distinct().Take(HorizonsShown)];
        IEnumerable<Entry[]> lines = rows.GroupBy(label)
            .OrderByDescending(alike => alike.Sum(row => row.Importance))
            .Take(RowsShown)
            .Select(Entry[] (alike) => [alike.Key, .. horizons.Select(horizon => Percent(alike, horizon))]);
        return new Exhibit(
            $"{rows[0].Target}: the {what}s that matter most to {rows[0].Method}",
            [what, .. horizons.Select(horizon => $"h = {horizon}")],
            [.. lines]
        )
        {
            Name = $"importances {rows[0].Target} {rows[0].Method} {what}",
            Note = Note(rows[0].Method),
        };
    }

    private static Entry Percent(IEnumerable<ImportanceRow> rows, int horizon) =>
        Figures.Fixed(100 * rows.Where(row => row.Horizon == horizon).Sum(row => row.Importance), 1);

    private IEnumerable<ImportanceRow> RowsOf((int Target, int Horizon, int Method) key) =>
        !_tallies.TryGetValue(key, out Tally? tally)
            ? []
            : from sum in tally.Sums.OrderByDescending(sum => sum.Value)
            select new ImportanceRow(
                design.Series[design.Targets[key.Target]].Name,
                key.Horizon,
                design.Methods[key.Method].Name,
                NameOf(sum.Key),
                sum.Key < 0 ? NameOf(sum.Key) : groups[sum.Key],
                sum.Value / tally.Forecasts
            );

    private string NameOf(int series) =>
        series switch
        {
            MethodForecast.TargetLags => "(target's lags)",
            MethodForecast.Factors => "(factors)",
            _ => design.Series[series].Name,
        };

    private sealed class Tally
    {
        public int Forecasts { get; set; }

        public SortedDictionary<int, double> Sums { get; } = [];
    }
}
