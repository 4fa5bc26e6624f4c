using Armar.Numerics.Algebra;
using Armar.Studies.Runs;
using Google.Protobuf;

namespace Armar.Studies.Origins;

/// <summary>A design's units of work: each origin, or each block of its targets when there are many.</summary>
internal sealed class OriginUnits
{
    /// <summary>Enough targets that filtering the window again for the next block costs little.</summary>
    private const int TargetsPerUnit = 32;

    private readonly ForecastDesign _design;
    private readonly OrderedDictionary<string, (int Origin, Range Targets)> _units = [];

    public OriginUnits(ForecastDesign design)
    {
        _design = design;
        int targets = design.Targets.Length;
        for (int origin = design.OriginSpans.Min(span => span.First); origin <= design.LastOrigin; origin++)
        {
            for (int first = 0; first < targets && design.IsOrigin(origin); first += TargetsPerUnit)
            {
                int end = Math.Min(targets, first + TargetsPerUnit);
                if (!design.Targets[first..end].Any(target => design.IsOriginOf(target, origin)))
                    continue;
                _units.Add(
                    design.Timeline.Label(origin) + (targets > TargetsPerUnit ? $" targets {first + 1}-{end}" : ""),
                    (origin, first..end)
                );
            }
        }
    }

    public UnitPlan Plan => field ??= UnitPlan.Of(_units.Keys);

    /// <summary>The runs that forecasts are taken from where they have them.</summary>
    public List<EarlierRun> Earlier { get; } = [];

    public byte[] Compute(string unit)
    {
        (int origin, Range targets) = _units[unit];
        EarlierForecasts? earlier = Earlier.Count == 0 ? null : new EarlierForecasts(_design, Earlier, unit);
        return Recycler.Run(() =>
            new OriginForecaster(_design, origin, earlier).Run(_design.Targets.AsSpan(targets)).ToByteArray()
        );
    }
}
