using Armar.Numerics.Algebra;
using Armar.Numerics.Inference;
using Armar.Studies.Core;

namespace Armar.Studies.Evaluation.Across;

/// <summary>A series with its scores, in the order of the layout.</summary>
internal sealed record ScoredSeries(string Name, double[] Scores);

/// <summary>
/// How the methods stand over all series, each of which counts alike. Its memory does not grow with their number.
/// </summary>
internal sealed class Standings(ScoreLayout layout)
{
    private const int WorstKept = 10;

    /// <summary>The size of the test of the best method.</summary>
    private const double Size = 0.05;

    private readonly int _methods = layout.Methods.Length;
    private readonly Duel[] _duels = new Duel[layout.Methods.Length * layout.Methods.Length];
    private readonly double[] _rankSums = new double[layout.Methods.Length];
    private readonly List<ScoredSeries>[] _worst = Array.ConvertAll(layout.Methods, _ => new List<ScoredSeries>());
    private readonly Means _overall = new(layout.Width);
    private readonly Spool _blocks = new();
    private double _rankSquares;

    public ScoreLayout Layout => layout;

    /// <summary>How many series have a MASE for every method.</summary>
    public long Count { get; private set; }

    /// <summary>Those that have none, as their histories never change.</summary>
    public SeriesTally Unscaled { get; } = new();

    /// <summary>By method, the share of its forecasts that another made in its place.</summary>
    public double[] StandIns { get; set; } = new double[layout.Methods.Length];

    public Means ByHorizon { get; } = new(layout.Horizons.Length * layout.Width);

    /// <summary>The places of the methods that made some forecast, from the lowest MASE.</summary>
    public int[] Order => [.. Enumerable.Range(0, _methods).Where(IsRanked).OrderBy(Mase)];

    public int Best => Order.FirstOrDefault();

    /// <summary>Friedman's statistic, corrected for ties, and the chance of one as large if all methods rank alike.</summary>
    public (double Statistic, double PValue) Friedman
    {
        get
        {
            double middle = (_methods + 1) / 2.0;
            double between = _rankSums.Sum(sum => (sum - (Count * middle)) * (sum - (Count * middle)));
            double statistic = (_methods - 1) * between / (_rankSquares - (Count * _methods * middle * middle));
            return double.IsFinite(statistic)
                ? (statistic, Probability.ChiSquaredAbove(statistic, _methods - 1))
                : (double.NaN, double.NaN);
        }
    }

    /// <summary>Like the figures below, NaN for a method that made no forecast.</summary>
    public double Score(int method, int score) => IsRanked(method) ? _overall[layout.Place(method, score)] : double.NaN;

    public double Mase(int method) => Score(method, ScoreLayout.Mase);

    public double MeanRank(int method) => IsRanked(method) ? _rankSums[method] / Count : double.NaN;

    public Duel Between(int method, int other) =>
        !IsRanked(method) || !IsRanked(other) ? default
        : method < other ? _duels[(method * _methods) + other]
        : _duels[(other * _methods) + method].Reversed;

    /// <summary>The series on which a method has its highest MASE, from the worst.</summary>
    public IReadOnlyList<ScoredSeries> Worst(int method) => _worst[method];

    /// <summary>Each method's p-value against the best, with Holm's allowance for their number. NaN for the best.</summary>
    public double[] AgainstBest()
    {
        int best = Best;
        double[] pValues = [.. Enumerable.Range(0, _methods).Select(method => Between(method, best).PValue)];
        return Numerics.Inference.Significance.Adjust(pValues, Adjustment.Holm);
    }

    /// <summary>The methods that cannot be told from the best, which is the first of them.</summary>
    public int[] AsGoodAsBest()
    {
        double[] pValues = AgainstBest();
        return Array.FindAll(Order, method => !(pValues[method] < Size));
    }

    /// <summary>Every series, read back from a temporary file.</summary>
    public IEnumerable<ScoredSeries> Series() =>
        _blocks.All().SelectMany(bytes => SeriesOf(StoredScores.Parser.ParseFrom(bytes)));

    public void Add(StoredScores block)
    {
        _blocks.Add(Google.Protobuf.MessageExtensions.ToByteArray(block));
        for (int place = 0; place < block.HorizonSums.Count; place++)
            ByHorizon.Add(place, block.HorizonSums[place], block.HorizonCounts[place]);
        foreach (ScoredSeries series in SeriesOf(block))
            Add(series);
    }

    private bool IsRanked(int method) => !(StandIns[method] >= 1);

    private IEnumerable<ScoredSeries> SeriesOf(StoredScores block)
    {
        double[] scores = [.. block.BySeries];
        return block.Names.Select(
            (name, k) => new ScoredSeries(name, scores[(k * layout.Width)..((k + 1) * layout.Width)])
        );
    }

    private void Add(ScoredSeries series)
    {
        for (int place = 0; place < layout.Width; place++)
            _overall.Add(place, series.Scores[place]);

        Span<double> mase = stackalloc double[_methods];
        for (int method = 0; method < _methods; method++)
            mase[method] = MaseOf(series, method);
        if (mase.Contains(double.NaN))
        {
            Unscaled.Add(series.Name);
            return;
        }

        Count++;
        for (int method = 0; method < _methods; method++)
        {
            AddRank(mase, method);
            AddIfWorst(series, method);
            for (int other = method + 1; other < _methods; other++)
            {
                ref Duel duel = ref _duels[(method * _methods) + other];
                duel = duel.With(mase[method] - mase[other]);
            }
        }
    }

    /// <summary>Methods that tie share their ranks.</summary>
    private void AddRank(ReadOnlySpan<double> mase, int method)
    {
        double rank = 0.5;
        foreach (double other in mase)
            rank += other < mase[method] ? 1 : (other == mase[method] ? 0.5 : 0);
        _rankSums[method] += rank;
        _rankSquares += rank * rank;
    }

    private void AddIfWorst(ScoredSeries series, int method)
    {
        List<ScoredSeries> worst = _worst[method];
        int place = worst.Count;
        while (place > 0 && MaseOf(worst[place - 1], method) < MaseOf(series, method))
            place--;
        if (place == WorstKept)
            return;
        worst.Insert(place, series);
        if (worst.Count > WorstKept)
            worst.RemoveAt(WorstKept);
    }

    private double MaseOf(ScoredSeries series, int method) => series.Scores[layout.Place(method, ScoreLayout.Mase)];
}
