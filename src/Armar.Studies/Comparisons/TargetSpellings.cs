using Armar.Studies.Core;

namespace Armar.Studies.Comparisons;

/// <summary>Gives each target one spelling in all the files.</summary>
internal static class TargetSpellings
{
    /// <summary>A run's spelling wins, as its data goes by it. Else the first file's does.</summary>
    public static void Unify(IEnumerable<ForecastFile> files)
    {
        string[] known = [];
        foreach (ForecastFile file in files.OrderBy(file => file.Run is null))
        {
            string[] inFile = [.. file.Targets?.Distinct() ?? []];
            string[] elsewhere = [.. known.Except(inFile)];
            foreach (string target in inFile.Except(known))
            {
                // A file that has both r and R means two series by them.
                bool caseMatters = inFile.Count(other => NameComparer.AnyCase.Equals(other, target)) > 1;
                int match = NameComparer.IndexOf(elsewhere, target);
                if (match >= 0 && (!caseMatters || NameComparer.SameCase.Equals(elsewhere[match], target)))
                    file.Respell(target, elsewhere[match]);
            }

            known = [.. known.Union(file.Targets ?? [])];
        }
    }
}
