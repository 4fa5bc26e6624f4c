using Armar.Studies.Backtests;
using Armar.Studies.Core;

namespace Armar.Studies.Evaluation;

/// <summary>What a reader of an evaluation should distrust, and the reason for whatever it withholds.</summary>
internal sealed class EvaluationWarnings(EvaluationResults results)
{
    /// <summary>With fewer forecasts than this, or than a few overlaps' worth, no test keeps its size.</summary>
    private const int FewForecasts = 30;

    private const int MostNamed = 3;
    private const double Significance = 0.05;

    public IEnumerable<string> All() =>
        new[]
        {
            TooFew(),
            Miscovered(),
            Unpaired(),
            EmptyPeriods(),
            Overflown(),
            NoRatio(),
            NoMase(),
            NoNaive(),
        }.OfType<string>();

    private static string Case(ForecastEvaluation evaluation) =>
        $"{evaluation.ForecastSet.Target} at {evaluation.ForecastSet.Heading}";

    private static string? Naming(IEnumerable<string> cases, Func<string, string> sentence) =>
        cases.Distinct().ToArray() is [_, ..] found ? sentence(Figures.Some(found, MostNamed)) : null;

    private static IEnumerable<string> Few(ForecastEvaluation[] evaluations, string when) =>
        from evaluation in evaluations
        let most = evaluation.Accuracy.Max(row => row.Forecasts)
        let enough = Math.Max(FewForecasts, 3 * evaluation.Overlap)
        from row in evaluation.Accuracy
        where row.Forecasts > 0 && row.Forecasts < enough
        let method = row.Forecasts < most ? $" by {row.Method}" : ""
        select $"{row.Target} has {row.Forecasts}{method} at {evaluation.ForecastSet.Heading}{when}";

    private static bool HasOverflown(AccuracyRow row) => row.Rmsfe is { } rmsfe && !double.IsFinite(rmsfe);

    private IEnumerable<string> Cases(Func<ForecastEvaluation, bool> applies) =>
        results.Evaluations.Where(applies).Select(Case);

    private string? TooFew()
    {
        IEnumerable<string> inPeriods = results.ByPeriod.SelectMany(
            (evaluations, k) => Few(evaluations, $" ({results.Rules.Periods[k].Label})")
        );
        return Naming(Few(results.Evaluations, "").Concat(inPeriods), cases =>
            $"There are too few forecasts for a reliable test: {cases}."
        );
    }

    private string? Miscovered()
    {
        IEnumerable<string> off =
            from evaluation in results.Evaluations
            from row in evaluation.Coverage
            where row.PValue < Significance
            orderby row.PValue
            select $"{row.Method} for {Case(evaluation)} ({Figures.Percent(row.Coverage)} for {row.Level}%)";
        string chance =
            results.Coverage.Count * Significance < 1
                ? ""
                : $" Of {results.Coverage.Count:N0} cases, up to one in twenty would be so by chance.";
        return Naming(off, cases => $"The intervals' coverage is significantly off: {cases}.{chance}");
    }

    private string? Unpaired()
    {
        int most = results.Evaluations.Select(evaluation => evaluation.Methods.Length).DefaultIfEmpty().Max();
        return most <= results.Rules.Tests.MostPaired
            ? null
            : $"With {most} methods, tests.csv pairs each only with {results.Benchmark}. "
                + $"--all-pairs {most} tests every pair.";
    }

    private string? EmptyPeriods()
    {
        IEnumerable<string> empty = results.ByPeriod.SelectMany(
            (parts, k) =>
                Cases(_ => true)
                    .Except(parts.Select(Case))
                    .Select(name => $"{name} in {results.Rules.Periods[k].Label}")
        );
        return Naming(empty, cases => $"The sub-periods' tables have no rows where no forecast is scored: {cases}.");
    }

    private string? Overflown() =>
        Naming(results.Accuracy.Where(HasOverflown).Select(row => row.Method), methods =>
            $"There is no RMSFE for {methods}, as some errors are too large to square. See forecasts.csv."
        );

    private string? NoRatio() =>
        Naming(
            Cases(evaluation =>
                evaluation.Accuracy.Any(row => row is { Forecasts: > 0, RelativeRmsfe: null } && !HasOverflown(row))
            ),
            cases => $"There is no relative score where {results.Benchmark} has no forecast or no error: {cases}."
        );

    private string? NoMase() =>
        Naming(
            Cases(evaluation =>
                evaluation.ForecastSet.MaseScales is not null
                && evaluation.Accuracy.Any(row => row is { Forecasts: > 0, Mase: null })
            ),
            cases => $"There is no MASE where the target's change from period to period is zero or unknown: {cases}."
        );

    private string? NoNaive()
    {
        IEnumerable<string> absent =
            from evaluation in results.Evaluations
            where evaluation.Naive.Any(row => row.Forecasts > 0)
            from row in evaluation.Naive
            where row.Forecasts == 0
            select row.Name;
        return Naming(absent, names => $"There is too little history for the naive benchmark {names}.");
    }
}
