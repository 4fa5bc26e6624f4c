using System.Runtime.CompilerServices;
using Armar.Numerics.Evaluation;
using Armar.Studies.Methods;

namespace Armar.Studies.Evaluation;

/// <summary>
/// A forecast set as it looked from each of its origins: which errors were known by then, and the combinations that
/// rest on them. An outcome that nothing should learn from is NaN in this set.
/// </summary>
internal sealed class ForecastHistory
{
    private readonly (int First, int End)[] _known;

    /// <param name="set">Its combinations are written into it.</param>
    /// <param name="window">How many periods' errors are used, up to the latest that is known.</param>
    public ForecastHistory(ForecastSet set, long window)
    {
        Set = set;
        _known = Array.ConvertAll(set.KnownThrough, row => (PlacesUpTo(row - window), PlacesUpTo(row)));
    }

    public ForecastSet Set { get; }

    /// <summary>The places whose errors are used at a place: from the first up to the end, without it.</summary>
    public (int First, int End) KnownAt(int place) => _known[place];

    /// <summary>How many forecasts were outstanding at a place, its own included.</summary>
    public int OverlapAt(int place) => (Set.Dates[place] - Set.KnownThrough[place] + Set.Step - 1) / Set.Step;

    /// <summary>The size of a method's error at each place.</summary>
    public double[] ErrorSizes(int method) => Array.ConvertAll(Set.Errors(Set.Forecasts[method]), Math.Abs);

    /// <summary>Those of them that are used at a place, the oldest first.</summary>
    public double[] ErrorSizes(int method, int place) =>
        Array.FindAll(ErrorSizes(method)[_known[place].First.._known[place].End], size => !double.IsNaN(size));

    /// <summary>The places, among those used at a place, at which two methods both have an error.</summary>
    public int[] SharedAt(int place, int method, int other) =>
        Array.FindAll(Set.Shared(method, other), t => t >= _known[place].First && t < _known[place].End);

    /// <summary>Works out a combination's forecast at every place, and notes what <c>best:</c> picked.</summary>
    public void Combine(int method, Pooling pooling, int[] members)
    {
        int[] picks = [.. Enumerable.Repeat(-1, Set.Actuals.Length)];
        for (int place = 0; place < picks.Length; place++)
        {
            (int Member, double Weight)[] parts = Weights(pooling, members, place);
            double sum = parts.Length == 0 ? double.NaN : 0;
            foreach ((int member, double weight) in parts)
                sum += weight * Set.Forecasts[member][place];
            Set.Forecasts[method][place] = sum;
            picks[place] = parts.Length == 0 ? -1 : parts[0].Member;
        }

        if (pooling != Pooling.Best)
            return;
        Set.Picks[method] = picks;
        Set.Selected[method] = [.. picks.Select((pick, place) => pick < 0 ? 0 : Set.Selected[pick][place])];
    }

    /// <summary>The members that make a combination's forecast at a place; none if it has no forecast there.</summary>
    public (int Member, double Weight)[] Weights(Pooling pooling, int[] members, int place)
    {
        int[] present = Array.FindAll(members, member => !double.IsNaN(Set.Forecasts[member][place]));
        if (present.Length == 0 || (present.Length < members.Length && pooling != Pooling.Best))
            return [];
        if (pooling is Pooling.Best or Pooling.Weighted)
        {
            double[] squares = SumsOfSquares(present, place);
            return pooling == Pooling.Best
                ? [(present[Array.IndexOf(squares, squares.Min())], 1)]
                : [.. present.Zip(PastErrors.Weights(squares))];
        }

        if (pooling == Pooling.Median)
        {
            int[] sorted = [.. present.OrderBy(member => Set.Forecasts[member][place])];
            present = sorted[((sorted.Length - 1) / 2)..((sorted.Length / 2) + 1)];
        }

        return Array.ConvertAll(present, member => (member, 1.0 / present.Length));
    }

    /// <summary>Over the known errors that all these methods have.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] SumsOfSquares(int[] methods, int place)
    {
        double[] sums = new double[methods.Length];
        double[] squares = new double[methods.Length];
        for (int t = _known[place].First; t < _known[place].End; t++)
        {
            bool isShared = true;
            for (int k = 0; isShared && k < methods.Length; k++)
            {
                squares[k] = Losses.Of(Set.Actuals[t] - Set.Forecasts[methods[k]][t], Loss.Squared);
                isShared = !double.IsNaN(squares[k]);
            }

            for (int k = 0; isShared && k < methods.Length; k++)
                sums[k] += squares[k];
        }

        return sums;
    }

    private int PlacesUpTo(long row)
    {
        int found = Array.BinarySearch(Set.Dates, (int)Math.Max(row, int.MinValue));
        return found < 0 ? ~found : found + 1;
    }
}
