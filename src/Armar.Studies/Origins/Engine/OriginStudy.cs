using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Users;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Studies.Origins.Engine;

/// <summary>A study whose units are origins. It can reuse any method's forecasts from a run with its design.</summary>
internal abstract class OriginStudy : IReusingStudy
{
    private readonly List<EarlierRun> _earlier = [];
    private readonly ConcurrentDictionary<Method, bool> _reused = [];

    public abstract Design Design { get; }

    public abstract string Title { get; }

    public abstract StudyDefinition Definition { get; }

    public abstract IEnumerable<(string Label, string Value)> Description { get; }

    public bool IsDated => Design.Timeline.Frequency != Frequency.Undated;

    public abstract IEnumerable<string> Files { get; }

    public IUserCode? Code => Design.Code;

    public bool HasUsersMethods => Code is not null || LibraryMethods.AreIn(Definition.Settings());

    public IReadOnlyList<string> UntrackedCode =>
        field ??= [.. Code?.Untracked ?? [], .. LibraryMethods.WithoutVersion(Definition.Settings())];

    public IReadOnlyList<string> Reused => [.. Design.Methods.Where(_reused.ContainsKey).Select(method => method.Name)];

    /// <summary>Those of its keys that say which origins there are, and change no single forecast.</summary>
    public virtual IEnumerable<SettingKey> ScopeKeys => [];

    public JsonObject DescribeMethods() => Method.Describe(Design.Methods);

    public IEnumerable<string> UnheededFlags(SettingTable given) => Method.UnheededFlags(Design.Methods, given);

    public abstract UnitPlan Plan();

    public byte[] Compute(string unit)
    {
        EarlierForecasts? earlier = _earlier.Count == 0 ? null : new EarlierForecasts(Design, _earlier, unit);
        foreach (Method method in earlier?.Methods ?? [])
            _reused[method] = true;
        return Compute(unit, earlier);
    }

    public abstract UnitContents Unpack(byte[] result);

    public IEnumerable<Fit> Fits(byte[] result) =>
        from stored in Unpack(result).Forecasts
        let method = Design.Methods[stored.Method]
        where method.Combination is null
        select new Fit(method.Name, stored.Forecast.Failure);

    public abstract ISummary StartSummary();

    public bool Extends(IStudy earlier) =>
        earlier is OriginStudy other
        && other.Plan().All(unit => Plan().IndexOf(unit) >= 0)
        && SharedMethods.Between(this, other).CoverEarlier;

    public IReadOnlyList<string> Reuse(IStudy earlier, Func<string, byte[]?> resultOf, Redo redo)
    {
        if (earlier is not OriginStudy other)
            return [];
        var shared = SharedMethods.Between(this, other);
        if (shared.EarlierIndices.Count > 0)
            _earlier.Add(new EarlierRun(other, shared.EarlierIndices, resultOf, redo));
        return [.. shared.EarlierIndices.Keys.Select(method => method.Name)];
    }

    protected abstract byte[] Compute(string unit, EarlierForecasts? earlier);
}
