using Armar.Numerics.Inference;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Origins.Designs;

namespace Armar.Studies.Inference;

/// <summary>What the regressions found, in sentences and in the tables that are printed.</summary>
internal sealed class InferenceFindings(InferenceStudy study, IReadOnlyList<Regression> regressions)
{
    private const int MostRegressionsInFull = 6;
    private const int FewestShown = 10;
    private const int MostNamed = 4;

    private readonly LiveDesign _design = study.Design;

    /// <summary>The size of each test.</summary>
    public double Size => (100 - _design.Level) / 100.0;

    /// <summary>The regressions that get a table each: all of a few, or else the one that found most.</summary>
    public Regression[] InFull =>
        field ??=
            regressions.Count <= MostRegressionsInFull
                ? [.. regressions]
                : [regressions.MaxBy(regression => regression.Findings(Size).Length)!];

    public Exhibit[] Exhibits =>
        field ??= NeedsOverview ? [Overview(), .. InFull.Select(Estimates)] : [.. InFull.Select(Estimates)];

    private int WithFindings => regressions.Count(regression => regression.Findings(Size).Length > 0);

    private bool NeedsOverview => regressions.Count > InFull.Length || (regressions.Count > 1 && WithFindings > 0);

    private string Standard =>
        $"significant at {Figures.Percent(Size)} after "
        + (study.Adjustment == Adjustment.Holm ? "Holm's adjustment" : "Benjamini and Hochberg's adjustment");

    public IEnumerable<string> Answer()
    {
        if (regressions.Count > 1)
        {
            yield return WithFindings == 0
                ? $"No predictor's effect is {Standard}, in any of the {regressions.Count} regressions."
                : $"Some predictor's effect is {Standard} in {WithFindings} of the {regressions.Count} regressions. "
                    + "The adjustment allows for the predictors tried, and not for the number of regressions.";
        }

        foreach (Regression regression in InFull.Where(regression => regression.Tested.Length > 0))
            yield return Verdict(regression);
    }

    /// <summary>Every finding, and enough others to judge it by.</summary>
    public TestedEffect[] Shown(Regression regression) =>
        [.. regression.Effects.Take(Math.Max(FewestShown, regression.Findings(Size).Length))];

    public string Label(Regression regression) => $"{Name(regression.Target)} at h = {regression.Horizon}";

    public string Name(int series) => _design.Series[series].Name;

    private string Verdict(Regression regression)
    {
        string predictors = Figures.Count(regression.Tested.Length, "predictor");
        TestedEffect[] findings = regression.Findings(Size);
        if (findings.Length > 0)
        {
            string Signed(TestedEffect effect) =>
                $"{Name(effect.Series)} ({(effect.TRatio > 0 ? "raises" : "lowers")} it)";
            return $"Of {predictors}, {findings.Length} {(findings.Length == 1 ? "has" : "have")} an effect on "
                + $"{Label(regression)} that is {Standard}: {Figures.Some([.. findings.Select(Signed)], MostNamed)}.";
        }

        int alone = regression.Tested.Count(effect => effect.PValue < Size);
        return $"Of {predictors}, none has an effect on {Label(regression)} that is {Standard}. The nearest is "
            + $"{Name(regression.Tested[0].Series)}. Tested one by one, {alone} would pass, where chance alone gives "
            + $"about {Figures.Fixed(Size * regression.Tested.Length, 1)}.";
    }

    /// <summary>The regressions that found most come first, as a summary may have room for few.</summary>
    private Exhibit Overview()
    {
        IEnumerable<Entry[]> rows =
            from regression in regressions
            let names = regression.Findings(Size).Select(effect => Name(effect.Series)).ToArray()
            orderby names.Length descending
            select (Entry[])
                [Name(regression.Target), $"{regression.Horizon}", names.Length > 0 ? Figures.Some(names) : "none"];
        return new Exhibit($"Predictors {Standard}", ["target", "h", "predictors"], [.. rows], Labels: 3);
    }

    private Exhibit Estimates(Regression regression)
    {
        string cause = study.Filtered ? "a unit surprise in" : "a unit of";
        return Exhibit.Of(
            $"{Label(regression)}: the most significant effects",
            Shown(regression),
            ("predictor", tested => Name(tested.Series)),
            ("estimate", tested => Rounded(tested.Effect.Estimate)),
            ("standard error", tested => Rounded(tested.Effect.StandardError)),
            ($"{_design.Level}% interval", tested =>
                tested.IsEstimated ? Range(tested.Interval(_design.Level)) : Figures.Absent
            ),
            ("p", tested => Figures.Probability(tested.PValue)),
            ("adjusted p", tested => Figures.Probability(tested.AdjustedPValue))
        ) with
        {
            Note =
                $"An estimate is what {cause} the transformed predictor adds to the forecast of "
                + $"{Name(regression.Target)}, that is, of {DesignDescription.Outcome(_design, regression.Target)}. "
                + "It is predictive, not causal.",
        };

        static string Rounded(double value) => Figures.Significant(value, 3);
        static string Range((double Lower, double Upper) bounds) =>
            $"{Rounded(bounds.Lower)} to {Rounded(bounds.Upper)}";
    }
}
