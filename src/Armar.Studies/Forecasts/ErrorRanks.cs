using Armar.Numerics.Processes;

namespace Armar.Studies.Forecasts;

/// <summary>
/// Joins the horizons' distributions into paths, as in the Schaake shuffle. A path follows one earlier origin: at each
/// horizon it takes the rank that the error made there has among the others. Paths come in pairs with opposite signs,
/// as the distributions are symmetric. A pair follows the same origin for every target, so targets move together too.
/// </summary>
internal sealed class ErrorRanks
{
    /// <summary>With fewer origins than this, no paths are made.</summary>
    public const int FewestOrigins = 8;

    private readonly int[] _places;

    /// <summary>For each pair of paths, the index among the places of the origin that it follows.</summary>
    private readonly int[] _followed;

    /// <param name="places">The origins at which every horizon has an error, in rising order.</param>
    /// <param name="firstOrigin">The row of place zero.</param>
    /// <param name="window">They all lie within so many rows.</param>
    /// <param name="count">How many paths are wanted; an even number.</param>
    public ErrorRanks(int[] places, int firstOrigin, int window, int count)
    {
        _places = places;
        _followed = new int[count / 2];

        // Going by the row, and not the place, lets targets that end at different dates share their origins.
        Dictionary<int, int> byRemainder = places.Index().ToDictionary(one => Remainder(one.Item), one => one.Index);
        int substitutes = 0;
        foreach ((int k, int pair) in Shuffled(_followed.Length).Index())
        {
            int remainder = (int)((long)k * window / _followed.Length);
            _followed[pair] = byRemainder.TryGetValue(remainder, out int index) ? index : substitutes++ % places.Length;
        }

        int Remainder(int place) => (firstOrigin + place) % window;
    }

    /// <summary>Deals a horizon's outcomes to the paths.</summary>
    /// <param name="sorted">One for each path, in rising order.</param>
    /// <param name="errors">The horizon's errors, by place.</param>
    public double[] Deal(double[] sorted, double[] errors)
    {
        int[] pairs = new int[_places.Length];
        foreach (int origin in _followed)
            pairs[origin]++;

        // An origin's pairs take consecutive ranks, counted outwards from the median.
        int[] nextRank = new int[_places.Length];
        int ranks = 0;
        foreach (int origin in Enumerable.Range(0, _places.Length).OrderBy(k => Math.Abs(errors[_places[k]])))
        {
            nextRank[origin] = ranks;
            ranks += pairs[origin];
        }

        double[] outcomes = new double[sorted.Length];
        for (int pair = 0; pair < _followed.Length; pair++)
        {
            int origin = _followed[pair];
            int rank = nextRank[origin]++;
            int side = errors[_places[origin]] < 0 ? 1 : 0;
            outcomes[(2 * pair) + side] = sorted[_followed.Length + rank];
            outcomes[(2 * pair) + 1 - side] = sorted[_followed.Length - 1 - rank];
        }

        return outcomes;
    }

    /// <summary>Always the same order. It makes the first few paths a fair sample of them all.</summary>
    private static int[] Shuffled(int count)
    {
        var random = new RandomStream("paths from past errors");
        int[] order = [.. Enumerable.Range(0, count)];
        for (int k = count - 1; k > 0; k--)
        {
            int other = random.Index(k + 1);
            (order[k], order[other]) = (order[other], order[k]);
        }

        return order;
    }
}
