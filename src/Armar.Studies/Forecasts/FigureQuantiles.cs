using Armar.Numerics.Algebra;
using Armar.Numerics.Robust;
using Armar.Studies.Core;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Results;

namespace Armar.Studies.Forecasts;

/// <summary>Reads the quantiles of figures off an outlook's paths. It holds those paths, so it is not kept.</summary>
internal sealed class FigureQuantiles(LiveDesign design, Outlook outlook)
{
    private readonly double[] _probabilities = outlook.Wanted.Probabilities;
    private readonly Dictionary<Measure, double[]> _margins = [];
    private readonly Dictionary<int, (ForecastPaths Forecast, ForecastPaths Actual)?> _earlier = [];

    private ForecastPaths Sample => field ??= outlook.Sample();

    /// <summary>One for each of the study's probabilities; NaN where it is not known.</summary>
    public double[] Of(Measure measure)
    {
        int[] horizons = measure.Horizons(outlook.Central);
        if (horizons is [int only])
            return FromOneForecast(measure, only);
        if (outlook.OwnDraws > 0)
            return FromPaths(measure);

        double centre = Centre(measure);
        return Array.ConvertAll(Margins(measure), margin =>
            IsInLogs(measure) ? PortableMath.Exp(centre + margin) : centre + margin
        );
    }

    /// <summary>
    /// Such a figure rises with its one forecast, so that forecast's quantiles need only be converted.
    /// </summary>
    private double[] FromOneForecast(Measure measure, int horizon)
    {
        double[] quantiles = Array.ConvertAll(_probabilities, below => outlook.Quantile(horizon, below));
        return measure.Of(outlook.Paths(quantiles.Length, ahead => ahead == horizon ? quantiles : null));
    }

    /// <summary>The paths' tails are a guess beyond the quantiles that are known, so no figure is read there.</summary>
    private double[] FromPaths(Measure measure)
    {
        int[] horizons = measure.Horizons(outlook.Central);
        double[] sorted = [.. Quantiles.Sort(measure.Of(Sample))];
        return Array.ConvertAll(_probabilities, below =>
            horizons.Any(horizon => double.IsNaN(outlook.Quantile(horizon, below)))
                ? double.NaN
                : Quantiles.Of(sorted, below)
        );
    }

    /// <summary>How far each quantile lies above the figure, on the scale of its errors.</summary>
    private double[] Margins(Measure measure)
    {
        if (_margins.TryGetValue(measure, out double[]? margins))
            return margins;
        margins =
            measure.Last == 1 ? FromCentre(FromOneForecast(measure, 1))
            : outlook.Wanted.Rule == FigureIntervals.Ratios ? ScaledMargins(measure)
            : FromCentre(FromPaths(measure));

        // Such a level adds up every change before it, so it is never surer than the level a period earlier.
        if (measure is { Kind: MeasureKind.Level, Last: > 1 })
        {
            double[] before = Margins(measure with { Last = measure.Last - 1 });
            foreach ((int k, double below) in _probabilities.Index().Where(one => !double.IsNaN(margins[one.Index])))
            {
                if (below < 0.5)
                    margins[k] = double.MinNumber(margins[k], before[k]);
                else if (below > 0.5)
                    margins[k] = double.MaxNumber(margins[k], before[k]);
            }
        }

        return _margins[measure] = margins;

        double[] FromCentre(double[] quantiles)
        {
            double centre = Centre(measure);
            return Array.ConvertAll(quantiles, quantile => OnErrorScale(measure, quantile) - centre);
        }
    }

    /// <summary>Those of the last forecast, scaled by how the figure's past errors compare with its errors.</summary>
    private double[] ScaledMargins(Measure measure)
    {
        double ratio = ErrorRatio(measure);
        double forecast = outlook.Forecast(measure.Last);
        return Array.ConvertAll(_probabilities, below => ratio * (outlook.Quantile(measure.Last, below) - forecast));
    }

    /// <summary>The figure's mean absolute error over that of the forecast at its last period.</summary>
    private double ErrorRatio(Measure measure)
    {
        double ofFigure = 0;
        double ofForecast = 0;
        int count = 0;
        int latest = outlook.Origin - measure.Last;
        for (int from = latest - design.ErrorWindow + 1; from <= latest; from++)
        {
            if (_earlier.GetOrAdd(from, outlook.Earlier) is not var (forecast, actual))
                continue;
            double figureError = Math.Abs(
                OnErrorScale(measure, measure.Of(actual)[0]) - OnErrorScale(measure, measure.Of(forecast)[0])
            );
            double forecastError = Math.Abs(actual.Forecasts(measure.Last)[0] - forecast.Forecasts(measure.Last)[0]);
            if (double.IsFinite(figureError + forecastError) && !design.IsOutlying(outlook.Target, from, measure.Last))
            {
                ofFigure += figureError;
                ofForecast += forecastError;
                count++;
            }
        }

        // Exact forecasts have intervals of no width.
        return ofForecast == 0 && count > 0 ? 0 : ofFigure / ofForecast;
    }

    private double Centre(Measure measure) => OnErrorScale(measure, measure.Of(outlook.Central)[0]);

    private bool IsInLogs(Measure measure) =>
        measure.Kind == MeasureKind.Level && outlook.Central.Definition.Transform.TakesLogs;

    private double OnErrorScale(Measure measure, double figure) =>
        IsInLogs(measure) ? PortableMath.Log(figure) : figure;
}
