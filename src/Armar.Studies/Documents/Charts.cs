using Armar.Studies.Panels;

namespace Armar.Studies.Documents;

internal abstract record Chart(string Name, string Title) : Display(Name, Title)
{
    public string XLabel { get; init; } = "";

    public string YLabel { get; init; } = "";

    /// <summary>If set, x is a row of this timeline, and may lie beyond its end.</summary>
    public Timeline? Dates { get; init; }
}

/// <summary>A line, broken where y is NaN.</summary>
/// <param name="Name">For the legend; empty to stay out of it.</param>
/// <param name="X">Rising.</param>
/// <param name="Y">One for each x.</param>
/// <param name="Pen">A colour, dash and marker, from zero; or <see cref="Ink"/> or <see cref="Grey"/>.</param>
/// <param name="HasMarkers">Whether each point is marked.</param>
internal sealed record Curve(string Name, double[] X, double[] Y, int Pen, bool HasMarkers = false)
{
    /// <summary>For what was observed, and for a benchmark.</summary>
    public const int Ink = -1;
    public const int Grey = -2;

    /// <summary>How many numbered pens can be told apart.</summary>
    public const int Pens = 6;

    public bool HasLine { get; init; } = true;

    /// <summary>Bars of this length above and below each point.</summary>
    public double[]? Errors { get; init; }
}

/// <summary>A shaded range.</summary>
internal sealed record Band(string Name, double[] X, double[] Low, double[] High);

internal sealed record LineChart(string Name, string Title, IReadOnlyList<Curve> Curves) : Chart(Name, Title)
{
    /// <summary>The widest first: each is drawn darker, over the one before.</summary>
    public IReadOnlyList<Band> Bands { get; init; } = [];

    /// <summary>Heights at which to rule a thin line.</summary>
    public IReadOnlyList<double> Levels { get; init; } = [];

    /// <summary>The only places to label on the x axis, if it is not to be a plain scale.</summary>
    public IReadOnlyList<(double X, string Label)>? Ticks { get; init; }

    /// <summary>A history and the forecasts that follow it, within their intervals.</summary>
    /// <param name="title">Its caption, and the name of its file.</param>
    /// <param name="dates">The timeline whose rows the points are at.</param>
    /// <param name="history">The observed values.</param>
    /// <param name="forecasts">Each with its bounds at any of the levels.</param>
    /// <param name="levels">The intervals' levels, in percent.</param>
    public static LineChart Fan(
        string title,
        Timeline? dates,
        (int Row, double Value)[] history,
        FanPoint[] forecasts,
        IEnumerable<int> levels
    )
    {
        double[] past = Array.ConvertAll(history, point => (double)point.Row);
        double[] ahead = Array.ConvertAll(forecasts, point => (double)point.Row);
        var observed = new Curve("observed", past, Array.ConvertAll(history, point => point.Value), Curve.Ink);
        var forecast = new Curve(
            "forecast",
            ahead,
            Array.ConvertAll(forecasts, point => point.Value),
            0,
            HasMarkers: true
        );
        IEnumerable<Band> bands =
            from level in levels.OrderDescending()
            let bounds = Array.ConvertAll(forecasts, point => point.Bounds(level))
            select new Band(
                $"{level}%",
                ahead,
                [.. bounds.Select(one => one.Lower)],
                [.. bounds.Select(one => one.Upper)]
            );
        return new LineChart(title, title, [observed, forecast]) { Dates = dates, Bands = [.. bands] };
    }
}

/// <summary>A forecast in a fan chart, with its interval at a level in percent.</summary>
internal sealed record FanPoint(int Row, double Value, Func<int, (double Lower, double Upper)> Bounds);

internal sealed record Box(string Label, int Pen, double[] Quantiles)
{
    /// <summary>Where the quantiles are taken: the whiskers' ends, the box's ends and the median.</summary>
    public static double[] Probabilities => [0.05, 0.25, 0.5, 0.75, 0.95];
}

/// <summary>Boxes that lie one under another, so that their labels have room.</summary>
internal sealed record BoxPlot(string Name, string Title, IReadOnlyList<Box> Boxes) : Chart(Name, Title)
{
    /// <summary>A value at which to rule a thin line.</summary>
    public double? Level { get; init; }
}

/// <summary>A row for each label, with a dot for each series.</summary>
/// <param name="Name">What its file is called.</param>
/// <param name="Title">Its caption.</param>
/// <param name="Labels">From the top.</param>
/// <param name="Series">Each has a name for the legend, and a value or NaN for each label.</param>
internal sealed record DotPlot(
    string Name,
    string Title,
    IReadOnlyList<string> Labels,
    IReadOnlyList<(string Name, double[] Values)> Series
) : Chart(Name, Title)
{
    /// <summary>A value at which to rule a thin line.</summary>
    public double? Level { get; init; }
}

/// <summary>Shades by value, from zero.</summary>
/// <param name="Name">What its file is called.</param>
/// <param name="Title">Its caption.</param>
/// <param name="Rows">From the top; NaN where there is no value.</param>
/// <param name="FirstX">The x of the first column; the others follow in steps of one.</param>
/// <param name="Most">The value of the darkest shade, which maps that are to be compared share.</param>
internal sealed record HeatMap(
    string Name,
    string Title,
    IReadOnlyList<(string Label, double[] Values)> Rows,
    int FirstX,
    int Most
) : Chart(Name, Title)
{
    /// <summary>False for a map of yes and no, whose one shade needs no key.</summary>
    public bool HasKey { get; init; } = true;
}
