namespace Armar.Numerics.Arma;

/// <summary>One series' search for its order: it names the <see cref="Next"/> to try, and is told the score.</summary>
internal sealed class OrderWalk
{
    private static readonly ArmaOrder[] StepwiseStarts = [new(2, 2), new(0, 0), new(1, 0), new(0, 1)];

    /// <summary>The steps to an order's neighbours, in the order in which they are tried.</summary>
    public static readonly (int P, int Q)[] Moves =
    [
        (-1, 0),
        (0, -1),
        (1, 0),
        (0, 1),
        (-1, -1),
        (-1, 1),
        (1, -1),
        (1, 1),
    ];

    private readonly ArmaOptions _options;
    private readonly bool[] _tried;
    private double _bestScore = double.PositiveInfinity;

    public OrderWalk(ArmaOptions options)
    {
        _options = options;
        _tried = new bool[(options.MaxP + 1) * (options.MaxQ + 1)];
        Next = FindNext();
    }

    /// <summary>Null once the search is over.</summary>
    public ArmaOrder? Next { get; private set; }

    /// <summary>White noise until some order has a finite score.</summary>
    public ArmaOrder Best { get; private set; }

    public double[] BestCoefficients { get; private set; } = [];

    /// <summary>An infinite or NaN score skips the candidate. A tie keeps the earlier one.</summary>
    public void Tell(ArmaOrder order, double score, double[] coefficients)
    {
        _tried[Slot(order)] = true;
        if (score < _bestScore)
        {
            _bestScore = score;
            Best = order;
            BestCoefficients = coefficients;
        }

        Next = FindNext();
    }

    private ArmaOrder? FindNext()
    {
        if (_options.Search == OrderSearch.Stepwise)
            return NextStep();
        int slot = Array.IndexOf(_tried, false, _options.Search == OrderSearch.Fixed ? _tried.Length - 1 : 0);
        return slot < 0 ? null : new ArmaOrder(slot / (_options.MaxQ + 1), slot % (_options.MaxQ + 1));
    }

    private ArmaOrder? NextStep()
    {
        foreach (ArmaOrder start in StepwiseStarts)
        {
            var order = new ArmaOrder(Math.Min(start.P, _options.MaxP), Math.Min(start.Q, _options.MaxQ));
            if (!_tried[Slot(order)])
                return order;
        }

        foreach ((int p, int q) in Moves)
        {
            var order = new ArmaOrder(Best.P + p, Best.Q + q);
            if ((uint)order.P <= _options.MaxP && (uint)order.Q <= _options.MaxQ && !_tried[Slot(order)])
                return order;
        }

        return null;
    }

    private int Slot(ArmaOrder order) => (order.P * (_options.MaxQ + 1)) + order.Q;
}
