using Armar.Numerics.Bvar;

namespace Armar.Studies.Methods.Joint;

/// <summary>One series' future levels, or their logs, as a VAR has them before anything is known of the future.</summary>
internal sealed class LevelPaths(SeriesHistory history, SeriesPaths rates, int draws)
{
    private readonly List<double> _centres = [];
    private readonly List<double[]> _departures = [];

    public SeriesHistory History => history;

    public SeriesPaths Rates => rates;

    private bool IsLevel => history.Rates.IsLevel;

    /// <summary>Its level in the history's last row. One that is published late is carried on to there.</summary>
    private double Start =>
        history.Levels[^1]
        + Enumerable.Range(1 - history.Lag, history.Lag).Sum(step => history.Effect(step) + rates.Centre(1));

    /// <summary>The first step whose rate has a part in the level at a step.</summary>
    public int FirstStep(int step) => IsLevel ? step : 1;

    /// <summary>On the path without shocks.</summary>
    public double Centre(int step)
    {
        while (_centres.Count < step)
        {
            int next = _centres.Count + 1;
            double before =
                IsLevel ? 0
                : next == 1 ? Start
                : _centres[^1];
            _centres.Add(before + rates.Centre(next) + history.Effect(next));
        }
        return _centres[step - 1];
    }

    /// <summary>How far each path's level is from the centre. Not to be written to.</summary>
    public double[] Departures(int step)
    {
        while (_departures.Count < step)
        {
            double[] next = IsLevel || _departures.Count == 0 ? new double[draws] : [.. _departures[^1]];
            rates.AddDepartures(_departures.Count + 1, next);
            _departures.Add(next);
        }
        return _departures[step - 1];
    }

    /// <summary>The share of a change in its rate at the first step that its level has at a step.</summary>
    public double Carried(int step) => Enumerable.Range(FirstStep(step), step - FirstStep(step) + 1).Sum(rates.Carried);
}
