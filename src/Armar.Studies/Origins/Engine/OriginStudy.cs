using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Runs;

namespace Armar.Studies.Origins.Engine;

/// <summary>A study whose units are origins. It can reuse any method's forecasts from a run with its design.</summary>
internal abstract class OriginStudy : IReusingStudy
{
    private readonly List<EarlierRun> _earlier = [];

    public abstract Design Design { get; }

    public abstract string Title { get; }

    public abstract StudyDefinition Definition { get; }

    public abstract IEnumerable<(string Label, string Value)> Description { get; }

    public abstract IEnumerable<string> Files { get; }

    public IUserCode? Code => Design.Code;

    /// <summary>Those of its keys that say which origins there are, and change no single forecast.</summary>
    public virtual IEnumerable<SettingKey> ScopeKeys => [];

    public JsonObject DescribeMethods() => Method.Describe(Design.Methods);

    public IEnumerable<string> UnheededFlags(SettingTable given) => Method.UnheededFlags(Design.Methods, given);

    public abstract UnitPlan Plan();

    public byte[] Compute(string unit) =>
        Compute(unit, _earlier.Count == 0 ? null : new EarlierForecasts(Design, _earlier, unit));

    public abstract UnitContents Unpack(byte[] result);

    public abstract ISummary StartSummary();

    public bool Extends(IStudy earlier) =>
        earlier is OriginStudy other
        && other.Plan().All(unit => Plan().IndexOf(unit) >= 0)
        && SharedMethods.Between(this, other).CoverEarlier;

    public IReadOnlyList<string> Reuse(IStudy earlier, Func<string, byte[]?> resultOf)
    {
        if (earlier is not OriginStudy other)
            return [];
        var shared = SharedMethods.Between(this, other);
        if (shared.EarlierIndices.Count > 0)
            _earlier.Add(new EarlierRun(other, shared.EarlierIndices, resultOf));
        return [.. shared.EarlierIndices.Keys.Select(method => method.Name)];
    }

    protected abstract byte[] Compute(string unit, EarlierForecasts? earlier);
}
