using Armar.Studies.Backtests;
using Armar.Studies.Core;

namespace Armar.Studies.Comparisons;

/// <summary>Outcomes that are headed as first releases may well differ from another file's.</summary>
internal static class FirstReleases
{
    /// <summary>Outcomes that differ by less than this on average are the same ones, rounded.</summary>
    private const double Rounding = 0.005;

    /// <summary>Keeps one kind of outcome wherever a target has both.</summary>
    /// <returns>Sentences that say so; null if the two kinds agree.</returns>
    public static string? Choose(string target, IEnumerable<Occasion> occasions, OutcomeRelease wanted)
    {
        bool wantsFirst = wanted == OutcomeRelease.First;
        List<(double Size, string First, string Other)> revisions = [];
        foreach (List<(double Value, ForecastFile File, int)> outcomes in occasions.Select(one => one.Outcomes))
        {
            int first = outcomes.FindIndex(outcome => outcome.File.HasFirstReleases);
            int other = outcomes.FindIndex(outcome => !outcome.File.HasFirstReleases);
            if (first < 0 || other < 0)
                continue;
            double size = Math.Abs(outcomes[first].Value - outcomes[other].Value);
            revisions.Add((size, outcomes[first].File.Path, outcomes[other].File.Path));
            outcomes.RemoveAll(outcome => outcome.File.HasFirstReleases != wantsFirst);
        }

        double usual = revisions.Select(one => one.Size).DefaultIfEmpty().Average();
        if (usual <= Rounding)
            return null;
        string choice = wantsFirst ? "the first releases; --outcomes latest takes the others" : "the former";
        return $"The outcomes of {target} in {revisions[0].Other} differ from the first releases in "
            + $"{revisions[0].First} by {Figures.Significant(usual, 2)} on average. All are scored against {choice}. "
            + "Forecasts that were made from revised data knew more than those made at the time.";
    }
}
