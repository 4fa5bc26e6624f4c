using Armar.Studies.Core;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Keys;

namespace Armar.Studies.Forecasts;

/// <summary>What a forecast is asked to read off its paths, checked against its targets.</summary>
internal sealed class WantedFigures
{
    /// <summary>The last version of auto that was released with intervals from ratios.</summary>
    private const int LastVersionWithRatios = 2;

    /// <exception cref="InputException">A quantile or an event cannot be read.</exception>
    public WantedFigures(LiveDesign design)
    {
        SettingTable table = design.Table;
        Quantiles = table.Read(DesignKeys.Quantiles) ?? [];
        Events = ForecastEvent.Read(design);
        Paths = table.Read(ForecastKeys.Paths);
        bool isAsReleased = table.Has(Auto.VersionKey) && table.Read(Auto.VersionKey) <= LastVersionWithRatios;
        Rule = table.Read(ForecastKeys.Rule, isAsReleased ? FigureIntervals.Ratios : FigureIntervals.Paths);
        Probabilities = [.. design.Levels.Union(InnerLevels).SelectMany(Marginal.Ends).Union(Quantiles).Order()];
    }

    /// <summary>The levels that a fan chart shows inside the study's own.</summary>
    public static IReadOnlyList<int> InnerLevels { get; } = [50, 70];

    /// <summary>The probabilities of quantiles.csv.</summary>
    public double[] Quantiles { get; }

    /// <summary>Those, and the ends of every interval, in rising order.</summary>
    public double[] Probabilities { get; }

    public ForecastEvent[] Events { get; }

    /// <summary>How many paths are written, if any.</summary>
    public int? Paths { get; }

    public FigureIntervals Rule { get; }

    public IEnumerable<Setting> Settled => [ForecastKeys.Rule.Is(Rule)];
}
