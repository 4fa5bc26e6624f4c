using System.Runtime.CompilerServices;
using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Methods;
using Armar.Studies.Origins.Designs;

namespace Armar.Studies.Backtests;

/// <summary>How many of a method's forecasts of a target, at one horizon, used each predictor and each group.</summary>
/// <param name="Target">The target's series.</param>
/// <param name="Horizon">Periods ahead.</param>
/// <param name="Method">Its place in the study.</param>
/// <param name="ByPredictor">For each series.</param>
/// <param name="ByGroup">For each group.</param>
/// <param name="ByOrigin">What each forecast selected; empty unless a chart or a <c>best:</c> needs that.</param>
internal sealed record SelectionTally(
    int Target,
    int Horizon,
    int Method,
    int[] ByPredictor,
    int[] ByGroup,
    int[]?[] ByOrigin
)
{
    public int Forecasts { get; set; }

    public static Func<SelectionTally[]> Keep(SpillStore store, SelectionTally[] tallies) =>
        store.Keep(
            tallies,
            tallies.Sum(tally => (long)(tally.ByPredictor.Length + tally.ByGroup.Length) * sizeof(int)),
            (writer, all) => writer.WriteEach(all, tally => tally.Write(writer)),
            reader => reader.ReadEach(() => Read(reader))
        );

    private void Write(BinaryWriter writer)
    {
        writer.Write(Target);
        writer.Write(Horizon);
        writer.Write(Method);
        writer.WriteArray(ByPredictor);
        writer.WriteArray(ByGroup);
        writer.WriteEach(ByOrigin, writer.WriteOptional);
        writer.Write(Forecasts);
    }

    private static SelectionTally Read(BinaryReader reader) =>
        new(
            Target: reader.ReadInt32(),
            Horizon: reader.ReadInt32(),
            Method: reader.ReadInt32(),
            ByPredictor: reader.ReadArray<int>(),
            ByGroup: reader.ReadArray<int>(),
            ByOrigin: reader.ReadEach(reader.ReadOptional<int>)
        )
        {
            Forecasts = reader.ReadInt32(),
        };
}

/// <summary>Counts what the methods select for one target.</summary>
internal sealed class SelectionCounter
{
    private readonly ForecastDesign _design;
    private readonly int[] _groupOf;
    private readonly Func<int, bool> _isCharted;
    private readonly OrderedDictionary<(int Horizon, int Method), SelectionTally> _tallies = [];

    /// <summary>By group, the latest forecast that used it, so that each counts once.</summary>
    private readonly long[] _lastCounted;
    private long _counted;

    /// <param name="design">The study.</param>
    /// <param name="target">Its series.</param>
    /// <param name="groupOf">Each series' group.</param>
    /// <param name="groups">How many groups there are.</param>
    /// <param name="isCharted">Whether the target is charted at a horizon.</param>
    public SelectionCounter(ForecastDesign design, int target, int[] groupOf, int groups, Func<int, bool> isCharted)
    {
        (_design, _groupOf, _isCharted) = (design, groupOf, isCharted);
        _lastCounted = new long[groups];
        HashSet<Method> candidates =
        [
            .. design
                .Methods.Where(method => method.Combination?.Pooling == Pooling.Best)
                .SelectMany(method => method.Combination!.Members),
        ];
        IEnumerable<SelectionTally> tallies =
            from horizon in design.Horizons
            from method in design.Methods.Index()
            where method.Item.Selects
            let isTimed = isCharted(horizon) || candidates.Contains(method.Item)
            let byOrigin = new int[]?[isTimed ? design.Origins : 0]
            select new SelectionTally(
                target,
                horizon,
                method.Index,
                new int[groupOf.Length],
                new int[groups],
                byOrigin
            );
        foreach (SelectionTally tally in tallies)
            _tallies.Add((tally.Horizon, tally.Method), tally);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(OriginResult stored)
    {
        for (int k = 0; k < stored.Forecasts.Count; k++)
        {
            StoredForecast forecast = stored.Forecasts[k];
            (int, int) key = (forecast.Horizon, forecast.Method);
            if (_tallies.TryGetValue(key, out SelectionTally? tally) && forecast.Failure.Length == 0)
                Count(tally, stored.Origin - _design.FirstOrigin, forecast.Selected);
        }
    }

    /// <summary>The tallies of the methods that made forecasts, given the target's settled sets.</summary>
    public SelectionTally[] Finish(IEnumerable<ForecastSet> sets)
    {
        SelectionTally[] made = [.. _tallies.Values.Where(tally => tally.Forecasts > 0)];
        foreach (ForecastSet set in sets)
            FollowPicks(set);
        return Array.ConvertAll(made, tally => _isCharted(tally.Horizon) ? tally : tally with { ByOrigin = [] });
    }

    /// <summary>Counts anew for each <c>best:</c>, whose units could not know which member it would pick.</summary>
    private void FollowPicks(ForecastSet set)
    {
        foreach ((int method, int[] picks) in set.Picks)
        {
            if (_tallies.GetValueOrDefault((set.Horizon, method)) is not { Forecasts: > 0 } tally)
                continue;
            tally.Forecasts = 0;
            Array.Clear(tally.ByPredictor);
            Array.Clear(tally.ByGroup);
            foreach ((int place, int pick) in picks.Index().Where(picked => picked.Item >= 0))
            {
                SelectionTally? picked = _tallies.GetValueOrDefault((set.Horizon, pick));
                Count(tally, place, picked?.ByOrigin[place] ?? []);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(SelectionTally tally, int place, IReadOnlyList<int> selected)
    {
        tally.Forecasts++;
        _counted++;
        for (int k = 0; k < selected.Count; k++)
        {
            int predictor = selected[k];
            int group = _groupOf[predictor];
            tally.ByPredictor[predictor]++;
            tally.ByGroup[group] += _lastCounted[group] == _counted ? 0 : 1;
            _lastCounted[group] = _counted;
        }
        if (tally.ByOrigin.Length > 0)
            tally.ByOrigin[place] = [.. selected];
    }
}
