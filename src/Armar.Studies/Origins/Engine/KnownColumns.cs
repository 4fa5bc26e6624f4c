using Armar.Numerics.Algebra;
using Armar.Studies.Methods;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins.Engine;

/// <summary>Gives a regression the series that are published ahead, at the date that it forecasts.</summary>
internal static class KnownColumns
{
    /// <summary>
    /// Adds a column for each such series that has its values up to the date. In each row it holds the series' own
    /// outcome at that horizon.
    /// </summary>
    public static TargetPredictors Beside(TargetPredictors predictors, OriginData data, TargetWindow target, int date)
    {
        if (data.Design is not ForecastDesign { Known.Length: > 0 } design)
            return predictors;
        (int Series, double[] Values)[] columns =
        [
            .. from series in design.Known.Except(target.Sample.Excluded)
            let values = Column(design, data.Origin[series]!, series, target, date)
            where values is not null && Array.Exists(values, value => value != values[0])
            select (series, values),
        ];
        if (columns.Length == 0)
            return predictors;
        var ahead = new PredictorWindow(
            Matrix.FromColumns(Array.ConvertAll(columns, column => column.Values), target.Length),
            Array.ConvertAll(columns, column => $"{design.Series[column.Series].Name} ahead")
        )
        {
            GramRoom = data.GramRoom,
        };
        return predictors with
        {
            Window = predictors.Series.Length == 0 ? ahead : predictors.Window.Beside(ahead),
            Series = [.. predictors.Series, .. columns.Select(column => column.Series)],
        };
    }

    private static double[]? Column(ForecastDesign design, KnownSeries known, int series, TargetWindow target, int date)
    {
        CodedSeries coded = design.Series[series].At(known);
        int horizon = date - target.Row;
        int first = target.Row - target.Length + 1;
        if (double.IsNaN(coded.Linear[date]) || SeriesWindow.Cut(coded, first, date, design.MaxGap) is not { } window)
            return null;
        TargetDefinition definition = design.Definition(series) with { Transform = coded.Transform };
        return
        [
            .. Enumerable
                .Range(coded.Transform.Reach, target.Length)
                .Select(row => definition.Outcome(window.Linear, row, horizon)),
        ];
    }
}
