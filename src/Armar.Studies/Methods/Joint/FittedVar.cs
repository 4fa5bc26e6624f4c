using Armar.Numerics.Bvar;
using Armar.Studies.Core;

namespace Armar.Studies.Methods.Joint;

/// <summary>A series' level at some step, on which paths are conditioned.</summary>
internal sealed record GivenLevel(LevelPaths Series, LaterLevel Level);

/// <summary>A VAR that was fitted to a history, with the paths of the series that are asked for. Not thread-safe.</summary>
internal sealed class FittedVar
{
    private readonly VarShocks _shocks;
    private readonly Dictionary<SeriesHistory, LevelPaths> _paths = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<string, Conditioning> _conditionings = [];

    /// <param name="history">The data.</param>
    /// <param name="panel">The series that explain one another.</param>
    /// <param name="options">The settings.</param>
    /// <param name="mostRows">The longest history that such a VAR takes.</param>
    public FittedVar(PanelHistory history, SeriesHistory[] panel, VarOptions options, int mostRows)
    {
        History = history;
        var model = new BayesianVar(Array.ConvertAll(panel, series => series.Rates), options);
        _shocks = new VarShocks(model, new ResampledRows(model, history.LastRow, mostRows));
        Known =
        [
            .. from series in panel.Concat(history.OtherKnown.Select(other => history[other]).OfType<SeriesHistory>())
            from level in series.Later
            select new GivenLevel(PathsOf(series), level),
        ];
    }

    public PanelHistory History { get; }

    /// <summary>What has been published of the periods after the history's last.</summary>
    public GivenLevel[] Known { get; }

    public BayesianVar Model => _shocks.Model;

    /// <summary>False for a large panel, whose principal components are the regressors.</summary>
    public bool RegressesOnSeries => History.Predictors.Length <= BayesianVar.MostSeriesInFull;

    public VarImportances Importances => field ??= new VarImportances(this);

    public int Draws => _shocks.Model.Options.Draws;

    public LevelPaths PathsOf(SeriesHistory series) =>
        _paths.GetOrAdd(series, _ => new LevelPaths(
            series,
            new SeriesPaths(_shocks, _shocks.Model.EquationOf(series.Rates), series.Spread),
            Draws
        ));

    /// <summary>It depends on which levels are given and not on their values, so the targets share it.</summary>
    public Conditioning On(GivenLevel[] given)
    {
        string key = string.Join('\n', given.Select(one => (one.Series.History.Name, one.Level.Step, one.Level.Noise)));
        return _conditionings.GetOrAdd(key, _ => new Conditioning(Array.ConvertAll(given, AsCondition), Draws));
    }

    private static Condition AsCondition(GivenLevel given) =>
        new(given.Series.Rates, given.Series.FirstStep(given.Level.Step), given.Level.Step, given.Level.Noise);
}
