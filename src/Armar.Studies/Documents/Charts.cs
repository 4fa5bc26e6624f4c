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
internal sealed record Curve(string Name, double[] X, double[] Y, int Pen)
{
    /// <summary>For what was observed, and for a benchmark.</summary>
    public const int Ink = -1;
    public const int Grey = -2;

    /// <summary>How many numbered pens can be told apart.</summary>
    public const int Pens = 6;

    public bool HasLine { get; init; } = true;

    public bool HasMarkers { get; init; }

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

    /// <summary>A history and the forecasts that follow it, within their intervals. Each x is a row.</summary>
    public static LineChart Fan(
        string name,
        string title,
        Timeline dates,
        (double[] X, double[] Y) history,
        (double[] X, double[] Y) forecast,
        IReadOnlyList<Band> intervals
    ) =>
        new(
            name,
            title,
            [
                new Curve("observed", history.X, history.Y, Curve.Ink),
                new Curve("forecast", forecast.X, forecast.Y, 0) { HasMarkers = true },
            ]
        )
        {
            Dates = dates,
            Bands =
            [
                .. intervals.OrderByDescending(band =>
                    band.High.Zip(band.Low, (high, low) => high - low).Where(double.IsFinite).Sum()
                ),
            ],
        };
}

internal sealed record Box(
    string Label,
    int Pen,
    double Low,
    double LowerQuartile,
    double Median,
    double UpperQuartile,
    double High
);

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
    /// <summary>False where a shade says only yes.</summary>
    public bool HasKey { get; init; } = true;
}
