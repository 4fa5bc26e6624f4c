using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Lasso;

/// <summary>Picks points of a path by their criteria. One walk along it serves any criteria and caps.</summary>
internal static class PenaltyChoice
{
    /// <summary>The fit that each of the options would give alone. They must agree on any fixed λ.</summary>
    public static LassoFit[] FitEach(
        ReadOnlySpan<Matrix> blocks,
        ReadOnlySpan<double> response,
        ReadOnlySpan<int> unpenalised,
        ReadOnlySpan<LassoOptions> choices,
        PenaltyShape shape
    )
    {
        using var scratch = Scratch.Open();
        var candidates = new Candidate[choices.Length];
        Dictionary<LassoOptions, PathValidation> validations = [];
        int largestCap = 0;
        for (int k = 0; k < choices.Length; k++)
        {
            LassoOptions choice = choices[k];
            LassoOptions folding = choice with { MaxSelected = null };
            if (choice is { Criterion: PenaltyCriterion.Cv, Lambda: null } && !validations.ContainsKey(folding))
                validations[folding] = new PathValidation(scratch, blocks, [.. response], unpenalised, shape, folding);

            PathValidation? validation = validations.GetValueOrDefault(folding);
            candidates[k] = new Candidate(choice.Criterion, choice.MaxSelected ?? (response.Length / 2), validation);
            largestCap = Math.Max(largestCap, candidates[k].Cap);
        }

        var regression = new PenalisedRegression(scratch, blocks, response, unpenalised, shape);
        var path = new LassoPath(regression, choices[0] with { MaxSelected = largestCap });
        double[]? reused = candidates.Length == 1 ? new double[path.Columns] : null;
        while (path.MoveNext())
            Visit(path, candidates, reused);
        return Array.ConvertAll(candidates, candidate => candidate.Result(path.End.GetValueOrDefault()));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Visit(LassoPath path, Candidate[] candidates, double[]? reused)
    {
        Span<double> scores = [double.NaN, double.NaN, double.NaN, double.NaN];
        LassoFit? current = null;
        foreach (Candidate candidate in candidates)
        {
            candidate.IsPastCap |= path.Points > 1 && path.NonZeros > candidate.Cap;
            if (candidate.IsPastCap)
                continue;

            ref double score = ref scores[(int)candidate.Criterion];
            if (candidate.Validation is { } validation)
                score = validation.Error(path.Lambda);
            else if (double.IsNaN(score))
                score = Score(path, candidate.Criterion);
            candidate.Points = path.Points;
            if (path.Points > 1 && !(score < candidate.BestScore))
                continue;

            candidate.Best = current ??= path.Current(reused ?? new double[path.Columns]);
            candidate.BestScore = score;
            candidate.BestPoint = path.Points;
        }
    }

    private static double Score(LassoPath path, PenaltyCriterion criterion)
    {
        double chargePerTerm = criterion == PenaltyCriterion.Aic ? 2 : PortableMath.Log(path.Rows);
        double score = (path.Rows * PortableMath.Log(path.MeanSquare)) + (path.NonZeros * chargePerTerm);
        if (criterion == PenaltyCriterion.Ebic)
        {
            for (int k = 0; k < path.NonZeros - path.Unpenalised; k++)
                score += 2 * PortableMath.Log((path.Columns - path.Unpenalised - k) / (k + 1.0));
        }

        return score;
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
