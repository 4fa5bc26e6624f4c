using System.Runtime.CompilerServices;
using Armar.Studies.Documents;

namespace Armar.Studies.Evaluation;

/// <summary>One method's forecast at one place of a set: a row of a backtest's or a nowcast's forecasts.csv.</summary>
internal sealed record SetForecast(
    ForecastSet Set,
    int Method,
    int Place,
    string Origin,
    string Date,
    string KnownThrough
)
{
    public const string File = "forecasts.csv";

    /// <summary>The columns that say which forecast a row is about.</summary>
    public static Columns<SetForecast> Subject =>
        new Columns<SetForecast>()
            .Text("target", row => row.Set.Target)
            .Whole("horizon", row => row.Set.Horizon)
            .Date("origin", row => row.Origin)
            .Date("date", row => row.Date)
            .Text("method", row => row.MethodName);

    public string MethodName => Set.Methods[Method];

    public double Value => Set.Forecasts[Method][Place];

    public double Actual => Set.Actuals[Place];

    public int Selected => Set.Selected[Method][Place];

    /// <summary>The forecasts that were made, by place and then by method.</summary>
    /// <param name="set">The forecasts.</param>
    /// <param name="label">The label of a row of the timeline.</param>
    /// <param name="origin">The label of the origin from which a row of the timeline is forecast.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<SetForecast> All(ForecastSet set, Func<int, string> label, Func<int, string> origin)
    {
        List<SetForecast> rows = [];
        for (int place = 0; place < set.Actuals.Length; place++)
        {
            int date = set.Dates[place];
            for (int method = 0; method < set.Methods.Length; method++)
            {
                if (!double.IsNaN(set.Forecasts[method][place]))
                    rows.Add(new(set, method, place, origin(date), label(date), label(set.KnownThrough[place])));
            }
        }

        return rows;
    }

    /// <param name="levels">The intervals' levels, in percent. Those after the first have the last columns.</param>
    public static Columns<SetForecast> Columns(IEnumerable<int> levels) =>
        Subject
            .Number("forecast", row => row.Value)
            .Number("actual", row => row.Actual)
            .Whole("selected", row => row.Selected)
            .Number("lower", row => row.Bounds(0).Lower)
            .Number("upper", row => row.Bounds(0).Upper)
            .Date("known_through", row => row.KnownThrough)
            .Number("mase_scale", row => row.Set.MaseScales![row.Place])
            .ForEach(levels.Index().Skip(1), (columns, level) =>
                columns
                    .Number($"lower_{level.Item}", row => row.Bounds(level.Index).Lower)
                    .Number($"upper_{level.Item}", row => row.Bounds(level.Index).Upper)
            );

    /// <summary>The interval at one of the set's levels; null where there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double? Lower, double? Upper) Bounds(int level)
    {
        (double lower, double upper) = Set.Intervals[Method][level].Bounds(Place, Value);
        return (double.IsNaN(lower) ? null : lower, double.IsNaN(upper) ? null : upper);
    }
}
