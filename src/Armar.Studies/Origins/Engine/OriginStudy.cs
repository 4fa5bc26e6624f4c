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
    private readonly List<SharedMethods> _earlier = [];

    public abstract Design Design { get; }

    public abstract string Title { get; }

    public abstract StudyDefinition Definition { get; }

    public abstract IEnumerable<(string Label, string Value)> Description { get; }

    public bool IsDated => Design.Timeline.Frequency != Frequency.Undated;

    public bool IsLive => Design.IsLive;

    public abstract IEnumerable<string> Files { get; }

    public IUserCode? Code => Design.Code;

    public bool HasUsersMethods => Code is not null || LibraryMethods.AreIn(Definition.Settings());

    public IReadOnlyList<string> UntrackedCode =>
        field ??= [.. Code?.Untracked ?? [], .. LibraryMethods.WithoutVersion(Definition.Settings())];

    public Func<string, byte[]> HeadStarts { get; set; } = _ => [];

    /// <summary>Those of its keys that say which origins there are, and change no single forecast.</summary>
    public virtual IEnumerable<SettingKey> ScopeKeys => [];

    /// <summary>
    /// Those that move with the data or the round. They may change the tables, but reach a stored forecast only through
    /// its <see cref="InformationSet"/>.
    /// </summary>
    public abstract IEnumerable<SettingKey> RoundKeys { get; }

    public JsonObject DescribeMethods() => Method.Describe(Design.Methods);

    public IEnumerable<string> UnheededFlags(SettingTable given) => Method.UnheededFlags(Design.Methods, given);

    public abstract UnitPlan Plan();

    public byte[] Compute(string unit) => Compute(unit, EarlierForecasts.Parse(Design, HeadStarts(unit)));

    /// <summary>Null if it has no such unit, or the unit stores no forecasts.</summary>
    public abstract InformationSet? InformationAt(string unit);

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
        && SharedMethods.Cover(this, other);

    public string? Consult(EarlierRun run)
    {
        var shared = new SharedMethods(this, run);
        if (shared.Obstacle is null)
            _earlier.Add(shared);
        return shared.Obstacle;
    }

    public HeadStart Gather(string unit)
    {
        var found = new EarlierForecasts(Design);
        if (InformationAt(unit) is { } seen)
            _earlier.ForEach(shared => found.Add(shared, unit, seen));
        return found.ToHeadStart();
    }

    public long CountForecasts(byte[] result) => Fits(result).LongCount();

    protected abstract byte[] Compute(string unit, EarlierForecasts? earlier);
}
