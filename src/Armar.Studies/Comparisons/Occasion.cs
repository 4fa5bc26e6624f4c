using Armar.Studies.Evaluation;
using Armar.Studies.Methods;

namespace Armar.Studies.Comparisons;

/// <summary>One forecast, where its file has it.</summary>
internal readonly record struct GivenForecast(ForecastFile File, ForecastColumn Column, int Position)
{
    public double Value => Column.Values[Position];

    public string Place => File.Place(Position);

    /// <summary>Null unless the file gives both bounds at that level.</summary>
    public (double Lower, double Upper)? Interval(double level)
    {
        GivenBounds? bounds = Column.Bounds.Find(one => one.Level == level);
        return bounds is null || double.IsNaN(bounds.Lower[Position] + bounds.Upper[Position])
            ? null
            : (bounds.Lower[Position], bounds.Upper[Position]);
    }

    /// <summary>Its quantiles and the ends of its intervals. Without a median, the forecast is taken for it.</summary>
    public Distribution Distribution()
    {
        SortedList<double, double> known = [];
        foreach ((double probability, double[] values) in Column.Quantiles)
            Add(probability, values[Position]);
        foreach (GivenBounds bounds in Column.Bounds)
        {
            Add((100 - bounds.Level) / 200, bounds.Lower[Position]);
            Add((100 + bounds.Level) / 200, bounds.Upper[Position]);
        }
        Add(0.5, Value);
        return new Distribution([.. known.Keys], [.. known.Values]);

        void Add(double probability, double value)
        {
            if (!double.IsNaN(value))
                known.TryAdd(Math.Round(probability, 9), value);
        }
    }
}

/// <summary>What is scored together: a target's forecasts at one horizon, or its nowcasts at one as-of.</summary>
internal readonly record struct ForecastCase(string Target, int Horizon, int? AsOf)
{
    public SetLabel? Label => AsOf is { } asOf ? new SetLabel("as_of", asOf, Heading) : null;

    public string Heading => AsOf is { } asOf ? $"as-of {(asOf > 0 ? "+" : "")}{asOf}" : $"h = {Horizon}";

    public static ForecastCase Of(ForecastSet set) => new(set.Target, set.Horizon, set.Label?.Value);
}

/// <summary>What the files say of one case for one date.</summary>
internal sealed class Occasion(int origin, int date)
{
    public int Origin => origin;

    public int Date => date;

    /// <summary>The earliest that any file gives, as the tests must allow for the most overlap.</summary>
    public int KnownThrough { get; set; } = int.MaxValue;

    /// <summary>NaN if no file gives it.</summary>
    public double MaseScale { get; set; } = double.NaN;

    /// <summary>Each outcome that a file gives, and where it does.</summary>
    public List<(double Value, ForecastFile File, int Position)> Outcomes { get; } = new(1);

    /// <summary>The outcome that --actuals gives, if any. The files' own are then set aside.</summary>
    public double? Measured { get; set; }

    /// <summary>Whether --actuals ends before the date.</summary>
    public bool IsOpen { get; set; }

    public bool HasOutcome => Measured is not null || Outcomes.Count > 0;

    /// <summary>The one that is scored against.</summary>
    public double Outcome => Measured ?? Outcomes[0].Value;

    public Dictionary<string, GivenForecast> Forecasts { get; } = [];

    /// <summary>By method, those that a track record has as their rounds published them.</summary>
    public Dictionary<string, QuotedFigure> Quoted => field ??= [];

    /// <summary>The first for each date that has an outcome, in the order of their dates.</summary>
    public static Occasion[] WithOutcomes(IEnumerable<Occasion> occasions) =>
        [.. occasions.Where(one => one.HasOutcome).DistinctBy(one => one.Date).OrderBy(one => one.Date)];
}
