using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Lasso;

/// <summary>Picks points of a path by their criteria. One walk along it serves any criteria and caps.</summary>
internal static class PenaltyChoice
{
    /// <summary>The fit that each of the options would give alone. They must agree on any fixed λ.</summary>
    /// <param name="design">The columns.</param>
    /// <param name="values">The same, as blocks side by side. Only cross-validation reads them.</param>
    /// <param name="response">What is explained.</param>
    /// <param name="unpenalised">Columns that are always in the model.</param>
    /// <param name="choices">The ways of choosing λ.</param>
    /// <param name="shape">The penalty's.</param>
    public static LassoFit[] FitEach(
        StandardDesign design,
        ReadOnlySpan<Matrix> values,
        ReadOnlySpan<double> response,
        ReadOnlySpan<int> unpenalised,
        ReadOnlySpan<LassoOptions> choices,
        PenaltyShape shape
    )
    {
        using var scratch = Scratch.Open();
        var candidates = new Candidate[choices.Length];
        Dictionary<LassoOptions, PathValidation> validations = [];
        for (int k = 0; k < choices.Length; k++)
        {
            LassoOptions choice = choices[k];
            LassoOptions folding = choice with { MaxSelected = null };
            if (choice.Validates && !validations.ContainsKey(folding))
                validations[folding] = new PathValidation(scratch, values, [.. response], unpenalised, shape, folding);

            PathValidation? validation = validations.GetValueOrDefault(folding);
            candidates[k] = new Candidate(choice.Criterion, choice.Cap(response.Length), validation);
        }

        var regression = new PenalisedRegression(scratch, design, response, unpenalised, shape);
        var path = new LassoPath(regression, choices[0] with { MaxSelected = LargestCap(choices, response.Length) });
        double[]? reused = candidates.Length == 1 ? new double[path.Columns] : null;
        var criteria = new InformationCriteria(path);
        while (path.MoveNext())
            Visit(path, criteria, candidates, reused);
        return Array.ConvertAll(candidates, candidate => candidate.Result(path.End.GetValueOrDefault()));
    }

    public static int LargestCap(ReadOnlySpan<LassoOptions> choices, int rows)
    {
        int largest = 0;
        foreach (LassoOptions choice in choices)
            largest = Math.Max(largest, choice.Cap(rows));
        return largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Visit(LassoPath path, InformationCriteria criteria, Candidate[] candidates, double[]? reused)
    {
        double misfit = criteria.Misfit();
        LassoFit? current = null;
        foreach (Candidate candidate in candidates)
        {
            candidate.IsPastCap |= path.Points > 1 && path.NonZeros > candidate.Cap;
            if (candidate.IsPastCap)
                continue;

            double score = candidate.Validation?.Error(path.Lambda) ?? (misfit + criteria.Charge(candidate.Criterion));
            candidate.Points = path.Points;
            if (path.Points > 1 && !(score < candidate.BestScore))
                continue;

            candidate.Best = current ??= path.Current(reused ?? new double[path.Columns]);
            candidate.BestScore = score;
            candidate.BestPoint = path.Points;
        }
    }

    /// <summary>The best point so far under one criterion and cap.</summary>
    private sealed class Candidate(PenaltyCriterion criterion, int cap, PathValidation? validation)
    {
        public PenaltyCriterion Criterion => criterion;

        public int Cap => cap;

        public PathValidation? Validation => validation;

        public bool IsPastCap { get; set; }

        public int Points { get; set; }

        public LassoFit? Best { get; set; }

        public double BestScore { get; set; }

        public int BestPoint { get; set; }

        public LassoFit Result(PathEnd end) =>
            Best!.Chosen(IsPastCap ? PathEnd.TooManySelected : end, isLastPoint: BestPoint == Points && Points > 1);
    }
}
