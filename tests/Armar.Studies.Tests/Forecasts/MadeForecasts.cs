using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Forecasts;
using Armar.Studies.Panels;
using Armar.Studies.Runs;
using Google.Protobuf;

namespace Armar.Studies.Tests.Forecasts;

/// <summary>
/// Folds a forecast whose results at the latest origin a test has changed, so that it knows them exactly.
/// </summary>
internal static class MadeForecasts
{
    public static ForecastResult Fold(Panel panel, JsonObject settings, Action<OriginResult> change)
    {
        var study = new ForecastStudy(new SettingTable(settings), panel, Library.Groups(panel, null));
        ISummary summary = study.StartSummary();
        foreach (string unit in study.Plan())
        {
            OriginResult result = OriginResult.Parser.ParseFrom(study.Compute(unit));
            if (result.Forecasts.Count > 0)
                change(result);
            summary.Add(result.ToByteArray());
        }

        return new ForecastResult(
            new RunOutcome(study, summary.Conclude(), study.Plan().Count, study.Plan().Count, [])
        );
    }

    /// <summary>A random walk in logs from 100, with these shocks in tenths of a percent.</summary>
    public static double[] Walk(double[] shocks)
    {
        double log = 0;
        return Array.ConvertAll(shocks, shock => 100 * Math.Exp(log += 0.001 * shock));
    }

    public static double[] Numbers(this IEnumerable<ResultRow> rows, string column) =>
        [.. rows.Select(row => row.Number(column).Value)];

    public static IEnumerable<ResultRow> With(this IEnumerable<ResultRow> rows, string column, string text) =>
        rows.Where(row => row.Text(column) == text);
}
