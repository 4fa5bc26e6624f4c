using Armar.Numerics.Algebra;
using Armar.Numerics.Evaluation;

namespace Armar.Studies.Evaluation;

/// <summary>A few extraordinary dates that make most of one method's lead over another.</summary>
/// <param name="Dates">The timeline's rows, those that bear on the most sets first.</param>
/// <param name="Ratio">The leader's score over its rival's without them; a geometric mean over several sets.</param>
internal sealed record DecisiveDates(int[] Dates, double Ratio)
{
    /// <summary>Where forecasts overlap, one shock reaches a further date for each that does.</summary>
    private const int Few = 5;

    private const int LeastDatesForEach = 6;

    /// <summary>
    /// A date is extraordinary if the two losses differ by that of an error this many times the other dates' RMSFE.
    /// </summary>
    private const double Extraordinary = 4;

    /// <summary>A ratio that moves by less than this tells the same story.</summary>
    private const double Noticeable = 0.03;

    /// <summary>Null unless such dates make over half of the lead.</summary>
    public static DecisiveDates? Of(IEnumerable<Lead> leads, Loss loss)
    {
        // No lead is kept, as their sets may not fit in memory together.
        (double With, double Without, int[] Dates)[] found =
        [
            .. from lead in leads
            let places = ExtraordinaryPlaces(lead, loss)
            select (lead.Ratio([], loss), lead.Ratio(places, loss), Array.ConvertAll(places, t => lead.Set.Dates[t])),
        ];
        double? with = RelativeAccuracy.GeometricMean(found.Select(one => one.With).Where(double.IsFinite));
        double? without = RelativeAccuracy.GeometricMean(found.Select(one => one.Without).Where(double.IsFinite));
        if (with is not (< 1 and { } whole) || without is not { } rest || rest < whole + Noticeable)
            return null;
        if (PortableMath.Log(rest) <= PortableMath.Log(whole) / 2)
            return null;

        IEnumerable<int> dates = found
            .SelectMany(one => one.Dates)
            .CountBy(date => date)
            .OrderByDescending(date => date.Value)
            .Select(date => date.Key);
        return new DecisiveDates([.. dates], rest);
    }

    /// <summary>Those that tell against the leader count too, so that the result without them is a fair one.</summary>
    private static int[] ExtraordinaryPlaces(Lead lead, Loss loss)
    {
        double[] leaders = lead.Set.Errors(lead.Method, lead.Places);
        double[] rivals = lead.Set.Errors(lead.Rival, lead.Places);
        double Gap(int k) => Math.Abs(Losses.Of(rivals[k], loss) - Losses.Of(leaders[k], loss));
        int[] order = [.. Enumerable.Range(0, rivals.Length).OrderByDescending(Gap)];

        int most = Math.Min(Few + lead.Set.Overlap(lead.Places) - 1, order.Length / LeastDatesForEach);
        for (int count = most; count > 0; count--)
        {
            double usual = ForecastSet.Score(Array.ConvertAll(order[count..], k => rivals[k]), Loss.Squared);
            if (Gap(order[count - 1]) > Losses.Of(Extraordinary * usual, loss))
                return Array.ConvertAll(order[..count], k => lead.Places[k]);
        }

        return [];
    }
}

/// <summary>One method against another, at some places of a set.</summary>
internal sealed record Lead(ForecastSet Set, int Method, int Rival, int[] Places)
{
    /// <summary>A method against the benchmark, on the dates that they share; none if the set lacks either.</summary>
    public static IEnumerable<Lead> OverBenchmark(ForecastSet set, string name) =>
        Array.IndexOf(set.Methods, name) is >= 0 and int method && set.Benchmark >= 0
            ? [new Lead(set, method, set.Benchmark, set.Shared(method, set.Benchmark))]
            : [];

    public double Ratio(int[] without, Loss loss)
    {
        int[] kept = [.. Places.Except(without)];
        return ForecastSet.Score(Set.Errors(Method, kept), loss) / ForecastSet.Score(Set.Errors(Rival, kept), loss);
    }
}
