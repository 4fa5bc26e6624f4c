using Armar.Numerics.Evaluation;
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

    public IEnumerable<Warning> All() =>
        [
            .. TooFew(),
            .. Miscovered(),
            .. Unpaired(),
            .. EmptyPeriods(),
            .. Overflown(),
            .. NoRatio(),
            .. NoMase(),
            .. NoNaive(),
            .. NoPinball(),
        ];

    private static string Case(ForecastEvaluation evaluation) => $"{evaluation.Target} at {evaluation.Heading}";

    private static IEnumerable<Warning> About(
        WarningCode code,
        IEnumerable<Mention> cases,
        Func<string, string> sentence
    ) => Warning.About(code, cases, sentence, MostNamed);

    private static IEnumerable<Mention> Few(ForecastEvaluation[] evaluations, string when) =>
        from evaluation in evaluations
        let most = evaluation.Scored.Max()
        let enough = Math.Max(FewForecasts, 3 * evaluation.Overlap)
        from scored in evaluation.Scored.Index()
        let row = evaluation.Accuracy[scored.Index] with
        {
            Forecasts = scored.Item,
        }
        where row.Forecasts > 0 && row.Forecasts < enough
        let method = row.Forecasts < most ? $" by {row.Method}" : ""
        let words = $"{row.Target} has {row.Forecasts}{method} at {evaluation.Heading}{when}"
        select new Mention(words, row.Target);

    private static bool HasOverflown(AccuracyRow row) => row.Rmsfe is { } rmsfe && !double.IsFinite(rmsfe);

    private IEnumerable<Mention> Cases(Func<ForecastEvaluation, bool> applies) =>
        results.Evaluations.Where(applies).Select(one => new Mention(Case(one), one.Target));

    private IEnumerable<Warning> TooFew()
    {
        IEnumerable<Mention> inPeriods = results.ByPeriod.SelectMany(
            (evaluations, k) => Few(evaluations, $" ({results.Rules.Periods[k].Label})")
        );
        return About(WarningCode.FewForecasts, Few(results.Evaluations, "").Concat(inPeriods), cases =>
            $"There are too few forecasts for a reliable test: {cases}."
        );
    }

    private IEnumerable<Warning> Miscovered()
    {
        IEnumerable<Mention> off =
            from evaluation in results.Evaluations
            from row in evaluation.Coverage
            where row.PValue < Significance
            orderby row.PValue
            let words = $"{row.Method} for {Case(evaluation)} ({Figures.Percent(row.Coverage)} for {row.Level}%)"
            select new Mention(words, row.Method, row.Target);
        string chance =
            results.Coverage.Count * Significance < 1
                ? ""
                : $" Of {results.Coverage.Count:N0} cases, up to one in twenty would be so by chance.";
        return About(WarningCode.Miscoverage, off, cases =>
            $"The intervals' coverage is significantly off: {cases}.{chance}"
        );
    }

    private IEnumerable<Warning> Unpaired()
    {
        int most = results.Evaluations.Select(evaluation => evaluation.Methods.Length).DefaultIfEmpty().Max();
        if (most <= results.Rules.Tests.MostPaired)
            yield break;
        yield return new Warning(
            WarningCode.UnpairedTests,
            $"With {most} methods, tests.csv pairs each only with {results.Benchmark}. "
                + $"--all-pairs {most} tests every pair."
        );
    }

    private IEnumerable<Warning> EmptyPeriods()
    {
        IEnumerable<Mention> empty =
            from period in results.Rules.Periods.Zip(results.ByPeriod)
            from absent in results.Evaluations.ExceptBy(period.Second.Select(Case), Case)
            select new Mention($"{Case(absent)} in {period.First.Label}", absent.Target);
        return About(WarningCode.EmptyPeriod, empty, cases =>
            $"The sub-periods' tables have no rows where no forecast is scored: {cases}."
        );
    }

    private IEnumerable<Warning> Overflown() =>
        About(
            WarningCode.NoRmsfe,
            results.Accuracy.Where(HasOverflown).Select(row => new Mention(row.Method, row.Method)),
            methods => $"There is no RMSFE for {methods}, as some errors are too large to square. See forecasts.csv."
        );

    private IEnumerable<Warning> NoRatio() =>
        About(
            WarningCode.NoRelativeScore,
            Cases(one => one.Accuracy.Any(row => row is { Forecasts: > 0, RelativeRmsfe: null } && !HasOverflown(row))),
            cases => $"There is no relative score where {results.Benchmark} has no forecast or no error: {cases}."
        );

    private IEnumerable<Warning> NoMase() =>
        About(
            WarningCode.NoMase,
            Cases(one => one.HasMaseScales && one.Accuracy.Any(row => row is { Forecasts: > 0, Mase: null })),
            cases => $"There is no MASE where the target's change from period to period is zero or unknown: {cases}."
        );

    private IEnumerable<Warning> NoPinball()
    {
        IEnumerable<Mention> unscored =
            from evaluation in results.Rules.Loss == Loss.Pinball ? results.Evaluations : []
            from row in evaluation.Accuracy.Where((row, method) => row.Forecasts > 0 && evaluation.Scored[method] == 0)
            select new Mention($"{row.Method} for {Case(evaluation)}", row.Method, row.Target);
        return About(WarningCode.NoQuantiles, unscored, cases =>
            $"The pinball loss cannot rank or test {cases}. It needs quantiles from 0.1 to 0.9: a method's own, or "
            + "where Armar makes the forecasts, as many past errors as an interval needs."
        );
    }

    private IEnumerable<Warning> NoNaive()
    {
        IEnumerable<Mention> absent =
            from evaluation in results.Evaluations
            where evaluation.Naive.Any(row => row.Forecasts > 0)
            from row in evaluation.Naive
            where row.Forecasts == 0
            select new Mention(row.Name, row.Name);
        return About(WarningCode.NoNaiveBenchmark, absent, names =>
            $"There is too little history for the naive benchmark {names}."
        );
    }
}
