using Fastenshtein;

namespace Armar.Studies.Core;

/// <summary>Turns an unknown name into advice.</summary>
internal static class Spelling
{
    private const int MostListed = 12;

    /// <summary>A sentence that offers the nearest valid name, or else some valid names.</summary>
    public static string Advice(string unknown, IEnumerable<string> valid)
    {
        string[] names = [.. valid];
        if (Nearest(unknown, names) is { } nearest)
            return $"Did you mean '{nearest}'?";
        string more = names.Length > MostListed ? $" and {names.Length - MostListed} more" : "";
        return $"Choose from {string.Join(", ", names.Take(MostListed))}{more}.";
    }

    public static string? Nearest(string unknown, string[] names)
    {
        string typed = unknown.ToUpperInvariant();
        var distance = new Levenshtein(typed);
        return names
            .Select(name => (Name: name, Edits: distance.DistanceFrom(name.ToUpperInvariant())))
            .Where(c =>
                c.Edits <= Math.Max(1, (typed.Length + 1) / 3)
                || (typed.Length >= 3 && c.Name.StartsWith(typed, StringComparison.OrdinalIgnoreCase))
            )
            .OrderBy(c => c.Edits)
            .Select(c => c.Name)
            .FirstOrDefault();
    }
}
