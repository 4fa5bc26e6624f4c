using Armar.Numerics.Algebra;
using Armar.Numerics.Bvar;
using Armar.Studies.Core;

namespace Armar.Studies.Methods.Joint;

/// <summary>A VAR's paths of levels, given some future levels. Not thread-safe.</summary>
internal sealed class ConditionalPaths
{
    private readonly FittedVar _fit;
    private readonly GivenLevel[] _given;
    private readonly Func<LevelPaths, int, double> _shift;
    private readonly Conditioning? _conditioning;

    /// <summary>How far each given level is from the path without shocks.</summary>
    private readonly double[] _surprises;
    private readonly Dictionary<(LevelPaths, int), double[]> _gains = [];
    private readonly Dictionary<(LevelPaths, int), double[]> _draws = [];
    private readonly Dictionary<LevelPaths, SoftFloor?> _floors = [];

    /// <param name="fit">The VAR.</param>
    /// <param name="given">At most one for each series and step.</param>
    /// <param name="shift">What is added to a series' level at a step before it is conditioned.</param>
    public ConditionalPaths(FittedVar fit, GivenLevel[] given, Func<LevelPaths, int, double> shift)
    {
        _fit = fit;
        _given = given;
        _shift = shift;
        _conditioning = given.Length == 0 ? null : fit.On(given);
        _surprises = Array.ConvertAll(given, one => one.Level.Value - Unconditional(one.Series, one.Level.Step));
    }

    public IReadOnlyList<GivenLevel> Given => _given;

    /// <summary>False if some of the given levels fix others.</summary>
    public bool CanBeMet => _conditioning?.CanBeMet ?? true;

    /// <summary>The same, given further levels, which replace any for the same series and step.</summary>
    public ConditionalPaths With(IEnumerable<GivenLevel> further) =>
        new(_fit, [.. further.Concat(_given).DistinctBy(one => (one.Series, one.Level.Step))], _shift);

    /// <summary>The central path. Steps up to zero are the past.</summary>
    public double Centre(LevelPaths series, int step) => Fixed(series, step) ?? Bent(series, Unbent(series, step));

    /// <summary>Each path's level. Not to be written to.</summary>
    public double[] Draws(LevelPaths series, int step) => _draws.GetOrAdd((series, step), _ => Draw(series, step));

    /// <summary>By how much a series' level at a step moves with each given level.</summary>
    public double[] Gains(LevelPaths series, int step)
    {
        if (_conditioning is null)
            return [];
        if (_gains.TryGetValue((series, step), out double[]? gains))
            return gains;
        gains = _conditioning.Gains(series.Rates, step);
        if (series.FirstStep(step) < step)
            Kernels.AddScaled(gains, 1, Gains(series, step - 1));
        return _gains[(series, step)] = gains;
    }

    private double[] Draw(LevelPaths series, int step)
    {
        if (Fixed(series, step) is { } level)
            return [.. Enumerable.Repeat(level, _fit.Draws)];
        double[] draws = [.. series.Departures(step)];
        _conditioning?.RemoveExplained(Gains(series, step), draws);
        double centre = Unbent(series, step);
        SoftFloor? floor = FloorOf(series);
        foreach (ref double draw in draws.AsSpan())
            draw = floor?.Bend(centre + draw) ?? centre + draw;
        return draws;
    }

    /// <summary>A level that is past or given exactly, which is then free of rounding.</summary>
    private double? Fixed(LevelPaths series, int step) =>
        step <= 0
            ? series.History.Levels[^(1 - step)]
            : Array
                .Find(_given, one => one.Series == series && one.Level.Step == step && one.Level.Noise == 0)
                ?.Level.Value;

    private double Unconditional(LevelPaths series, int step) => series.Centre(step) + _shift(series, step);

    private double Unbent(LevelPaths series, int step) =>
        Unconditional(series, step) + (_conditioning is null ? 0 : Kernels.Dot(Gains(series, step), _surprises));

    private double Bent(LevelPaths series, double level) => FloorOf(series)?.Bend(level) ?? level;

    /// <summary>A series has no floor if it is given a level that the floor would bend.</summary>
    private SoftFloor? FloorOf(LevelPaths series) =>
        _floors.GetOrAdd(series, _ =>
            SoftFloor.Of(series.History) is { } floor
            && !Array.Exists(_given, one => one.Series == series && one.Level.Value < floor.Knee)
                ? floor
                : null
        );
}
