using Armar.Numerics.Evaluation;
using Armar.Studies.Core;
using Armar.Studies.Methods;

namespace Armar.Studies.Origins;

/// <summary>
/// Every forecast of one target at one horizon, warm-up included, and what follows at each origin from
/// the errors published by then: combination weights and intervals. Origins are rows of the panel.
/// </summary>
internal sealed class ForecastHistory
{
    private readonly ForecastDesign _design;
    private readonly int _horizon;
    private readonly double[][] _forecasts;
    private readonly (double Value, int Known)[] _outcomes;

    public ForecastHistory(ForecastDesign design, int target, int horizon)
    {
        (_design, _horizon) = (design, horizon);
        _outcomes =
        [
            .. Enumerable
                .Range(design.FirstComputed, design.LastOrigin - design.FirstComputed + 1)
                .Select(origin =>
                    design.InformationSet.FirstOutcome(target, design.Definition(target), origin, horizon)
                ),
        ];
        _forecasts = Array.ConvertAll(design.Methods, _ => Array.ConvertAll(_outcomes, _ => double.NaN));
    }

    public void Add(int origin, StoredForecast forecast) =>
        _forecasts[forecast.Method][origin - _design.FirstComputed] =
            forecast.Failure.Length == 0 ? forecast.Value : double.NaN;

    /// <summary>NaN where there is none.</summary>
    public double Forecast(int method, int origin) => _forecasts[method][origin - _design.FirstComputed];

    /// <summary>Replaces the equal weights of the weighted combinations, once every forecast is in.</summary>
    public void Reweigh()
    {
        for (int method = 0; method < _forecasts.Length; method++)
        {
            for (
                int origin = _design.FirstComputed;
                _design.Methods[method].Combination is { UsesPastErrors: true } && origin <= _design.LastOrigin;
                origin++
            )
            {
                if (!double.IsNaN(Forecast(method, origin)))
                {
                    _forecasts[method][origin - _design.FirstComputed] = Weights(method, origin)
                        .Aggregate(0.0, (sum, part) => sum + (part.Weight * Forecast(part.Member, origin)));
                }
            }
        }
    }

    /// <summary>A weighted combination's members and their weights, from the errors that all of them have.</summary>
    public IEnumerable<(int Member, double Weight)> Weights(int method, int origin)
    {
        int[] members =
        [
            .. _design.Methods[method].Combination!.Members.Select(member => Array.IndexOf(_design.Methods, member)),
        ];
        if (_design.Methods[method].Combination!.Pooling == Pooling.Best)
            return [(Pick(members, origin), 1)];

        double[] squares = new double[members.Length];
        for (int t = Oldest(origin); t <= origin - _horizon - _design.FirstComputed; t++)
        {
            for (int k = 0; IsKnown(method, t, origin) && k < members.Length; k++)
                squares[k] += Losses.Of(_outcomes[t].Value - _forecasts[members[k]][t], Loss.Squared);
        }

        return members.Zip(PastErrors.Weights(squares));
    }

    /// <summary>Writes the sizes of the method's errors known at an origin, into room for the error window.</summary>
    public Span<double> ErrorSizes(int method, int origin, Span<double> room)
    {
        int count = 0;
        for (int t = Oldest(origin); t <= origin - _horizon - _design.FirstComputed; t++)
        {
            if (IsKnown(method, t, origin))
                room[count++] = Math.Abs(_outcomes[t].Value - _forecasts[method][t]);
        }

        return room[..count];
    }

    /// <summary>NaN until enough errors are known.</summary>
    public double HalfWidth(int method, int origin, int percent, Span<double> room) =>
        PastErrors.HalfWidth(ErrorSizes(method, origin, room), _horizon, percent);

    /// <summary>Of the members that have a forecast, the one with the least error where all of them have one; the first in a tie.</summary>
    private int Pick(int[] members, int origin)
    {
        int[] present = Array.FindAll(members, member => !double.IsNaN(Forecast(member, origin)));
        double[] squares = new double[present.Length];
        for (int t = Oldest(origin); t <= origin - _horizon - _design.FirstComputed; t++)
        {
            bool isShared = Array.TrueForAll(present, member => IsKnown(member, t, origin));
            for (int k = 0; isShared && k < present.Length; k++)
                squares[k] += Losses.Of(_outcomes[t].Value - _forecasts[present[k]][t], Loss.Squared);
        }

        return present[Array.IndexOf(squares, squares.Min())];
    }

    private int Oldest(int origin) => Math.Max(0, origin - _horizon - _design.ErrorWindow + 1 - _design.FirstComputed);

    private bool IsKnown(int method, int t, int origin) =>
        _outcomes[t].Known <= origin && !double.IsNaN(_outcomes[t].Value - _forecasts[method][t]);
}
