namespace Armar.Studies.Evaluation;

/// <summary>A method's or a naive benchmark's place over several evaluations.</summary>
/// <param name="Name">As a table shows it.</param>
/// <param name="MeanRatio">The geometric mean of its relative scores.</param>
internal sealed record RankedMethod(string Name, double? MeanRatio)
{
    /// <summary>The name of the naive benchmark that it is; null for a method.</summary>
    public string? Naive { get; init; }

    /// <summary>Its score over the benchmark's, in each of these evaluations that has one.</summary>
    public IEnumerable<double> Ratios(IEnumerable<ForecastEvaluation> evaluations) =>
        evaluations.Select(Ratio).OfType<double>();

    public double? Score(ForecastEvaluation evaluation) =>
        Naive is not null ? evaluation.NaiveNamed(Naive)?.Score
        : Array.IndexOf(evaluation.Methods, Name) is >= 0 and int method ? evaluation.Score(method)
        : null;

    private double? Ratio(ForecastEvaluation evaluation) =>
        Naive is not null ? evaluation.NaiveNamed(Naive)?.Relative
        : Array.IndexOf(evaluation.Methods, Name) is >= 0 and int method ? evaluation.Relative[method]
        : null;
}

/// <summary>Orders methods over several evaluations, and picks those that a table has room for.</summary>
internal static class MethodRanking
{
    /// <summary>With more methods than this, a table shows the best of them.</summary>
    private const int MostShown = 25;

    /// <summary>
    /// The methods that are shown, in the study's order: the best, the benchmark and every <c>best:</c>.
    /// </summary>
    public static string[] Shown(IReadOnlyCollection<ForecastEvaluation> evaluations)
    {
        string[] methods = [.. evaluations.SelectMany(evaluation => evaluation.Methods).Distinct()];
        if (methods.Length <= MostShown)
            return methods;
        ForecastSet first = evaluations.First().ForecastSet;
        IEnumerable<string> shown = first
            .Picks.Keys.Select(method => first.Methods[method])
            .Append(first.BenchmarkName)
            .Union(Ranked(Methods(methods, evaluations)).Select(method => method.Name));
        return [.. methods.Intersect(shown.Take(MostShown))];
    }

    /// <summary>A sentence for a table's note, if it leaves methods out.</summary>
    public static string Omission(IReadOnlyCollection<ForecastEvaluation> evaluations)
    {
        int count = evaluations.Max(evaluation => evaluation.Methods.Length);
        return count <= MostShown ? "" : $" The best of the {count} methods are shown; the CSV files have them all.";
    }

    /// <summary>
    /// The methods that are shown, with the naive benchmarks that are not among them, the best first.
    /// </summary>
    public static RankedMethod[] WithNaive(IReadOnlyCollection<ForecastEvaluation> evaluations)
    {
        string[] shown = Shown(evaluations);
        IEnumerable<RankedMethod> naive = Naive(evaluations).Where(one => !shown.Contains(one.Naive));
        return [.. Ranked(Methods(shown, evaluations).Concat(naive))];
    }

    /// <summary>The naive benchmarks, in the order in which they are defined.</summary>
    public static IEnumerable<RankedMethod> Naive(IReadOnlyCollection<ForecastEvaluation> evaluations) =>
        from naive in evaluations.SelectMany(evaluation => evaluation.Naive)
        group naive by naive.Name into alike
        let ratios = alike.Select(naive => naive.Relative).OfType<double>()
        select new RankedMethod(alike.First().Label, RelativeAccuracy.GeometricMean(ratios)) { Naive = alike.Key };

    private static IEnumerable<RankedMethod> Methods(string[] names, IEnumerable<ForecastEvaluation> evaluations) =>
        names.Select(name => new RankedMethod(name, new RelativeAccuracy(name, evaluations).MeanRatio));

    private static IEnumerable<RankedMethod> Ranked(IEnumerable<RankedMethod> methods) =>
        methods.OrderBy(method => method.MeanRatio ?? double.PositiveInfinity);
}
