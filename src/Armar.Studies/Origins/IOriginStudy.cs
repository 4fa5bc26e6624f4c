using Armar.Studies.Runs;

namespace Armar.Studies.Origins;

/// <summary>A study whose units are origins. It can reuse any method's forecasts from a run with its design.</summary>
internal interface IOriginStudy : IReusingStudy
{
    ForecastDesign Design { get; }

    OriginUnits Units { get; }

    bool IReusingStudy.Extends(IStudy earlier) =>
        earlier is IOriginStudy other
        && other.Plan().All(unit => Plan().IndexOf(unit) >= 0)
        && SharedMethods.Between(this, other).CoverEarlier;

    IReadOnlyList<string> IReusingStudy.Reuse(IStudy earlier, Func<string, byte[]?> resultOf)
    {
        if (earlier is not IOriginStudy other)
            return [];

        var shared = SharedMethods.Between(this, other);
        if (shared.EarlierIndices.Count > 0)
            Units.Earlier.Add(new EarlierRun(other.Design, shared.EarlierIndices, resultOf));
        return [.. shared.EarlierIndices.Keys.Select(method => method.Name)];
    }
}
