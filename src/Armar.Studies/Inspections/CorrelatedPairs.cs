using Armar.Numerics.Algebra;
using Armar.Numerics.Processes;

namespace Armar.Studies.Inspections;

/// <summary>Two series' correlation.</summary>
/// <param name="First">The one that comes first in the panel.</param>
/// <param name="Second">The other.</param>
/// <param name="Correlation">That of the transformed series.</param>
/// <param name="Chance">The probability of one so large, were they independent; NaN if they are too persistent.</param>
/// <param name="FilteredCorrelation">That of their ARMA residuals.</param>
public sealed record PairRow(
    string First,
    string Second,
    double Correlation,
    double Chance,
    double FilteredCorrelation
);

/// <summary>The correlations among the series that share the most usual window.</summary>
internal sealed class CorrelatedPairs
{
    /// <summary>A correlation at least this large can draw the LASSO to the wrong series.</summary>
    public const double Large = 0.3;

    /// <summary>Pairs grow with the square of this.</summary>
    private const int MostSeries = 5000;

    private readonly SeriesProfile[] _series;

    public CorrelatedPairs(PanelInspection inspection, Func<SeriesProfile, double[]> residuals)
    {
        _series = InUsualWindow(inspection.Usable);
        if (_series.Length < 2)
            return;
        (FirstRow, LastRow) = (_series.Max(profile => profile.Start), _series.Min(profile => profile.Last));
        double[][] values = Array.ConvertAll(_series, profile => Shared(profile, profile.Values));
        double[][] filtered = Array.ConvertAll(_series, profile => Shared(profile, residuals(profile)));
        Matrix before = Correlations.Of(Matrix.FromColumns(values, Rows));
        Cancellation.Check();
        Matrix after = Correlations.Of(Matrix.FromColumns(filtered, Rows));

        (LargeBefore, LargeAfter) = (CountLarge(before), CountLarge(after));
        Largest = [.. LargestOf(before, inspection.PairsShown).Select(pair => Describe(pair.I, pair.J))];

        PairRow Describe(int i, int j) =>
            new(
                _series[i].Series.Name,
                _series[j].Series.Name,
                before[i, j],
                Chance(before[i, j], values[i], values[j]),
                after[i, j]
            );
    }

    public int Series => _series.Length;

    public long Count => (long)Series * (Series - 1) / 2;

    /// <summary>The rows that the series share.</summary>
    public int FirstRow { get; }

    public int LastRow { get; }

    public PairRow[] Largest { get; } = [];

    /// <summary>How many of all pairs have a large correlation before filtering.</summary>
    public long LargeBefore { get; }

    public long LargeAfter { get; }

    private int Rows => LastRow - FirstRow + 1;

    /// <summary>The series of the most usual window, and those that begin or end a little earlier or later.</summary>
    private static SeriesProfile[] InUsualWindow(SeriesProfile[] usable)
    {
        if (usable.Length == 0)
            return [];
        (int start, int last) = usable.CountBy(profile => (profile.Start, profile.Last)).MaxBy(span => span.Value).Key;
        int slack = (last - start + 1) / 20;
        return
        [
            .. usable.Where(profile => profile.Start <= start + slack && profile.Last >= last - slack).Take(MostSeries),
        ];
    }

    private double[] Shared(SeriesProfile profile, double[] window) =>
        window.AsSpan(FirstRow - profile.Start, Rows).ToArray();

    private long CountLarge(Matrix correlations)
    {
        long count = 0;
        for (int i = 0; i < Series; i++)
        {
            for (int j = i + 1; j < Series; j++)
                count += Math.Abs(correlations[i, j]) >= Large ? 1 : 0;
        }

        return count;
    }

    private IEnumerable<(int I, int J)> LargestOf(Matrix correlations, int wanted)
    {
        var largest = new PriorityQueue<(int I, int J), double>();
        for (int i = 0; i < Series; i++)
        {
            Cancellation.Check();
            for (int j = i + 1; j < Series; j++)
            {
                if (largest.Count < wanted)
                    largest.Enqueue((i, j), Math.Abs(correlations[i, j]));
                else
                    largest.EnqueueDequeue((i, j), Math.Abs(correlations[i, j]));
            }
        }

        return largest
            .UnorderedItems.OrderByDescending(item => item.Priority)
            .ThenBy(item => item.Element)
            .Select(item => item.Element);
    }

    private double Chance(double correlation, double[] first, double[] second)
    {
        (double one, double other) = (SeriesProfile.AutocorrelationOf(first), SeriesProfile.AutocorrelationOf(second));
        return SpuriousCorrelation.IsDefined(Rows, one, other)
            ? new SpuriousCorrelation(Rows, one, other).TailProbability(correlation)
            : double.NaN;
    }
}
