using System.Text.Json.Nodes;

namespace Armar.Studies.Core;

/// <summary>
/// The order of a stored study's keys, on which its fingerprint depends. The lists are those of releases 0.1 and 0.2,
/// and never change. Any other key follows in alphabetical order.
/// </summary>
internal static class StoredOrder
{
    private static readonly string OfMethods =
        string.Join(' ', FirstRelease.MethodKeys)
        + " folds inputs shrinkage l1-ratio kernel-width trees split-share node-size leaf-size forest-seed";

    public static JsonObject Sorted(string kind, SettingTable settings)
    {
        IEnumerable<string> keys = Released(kind).Split(' ').Union(settings.Keys.Order(StringComparer.Ordinal));
        return new JsonObject(keys.Where(settings.Has).Select(key => KeyValuePair.Create(key, settings[key])));
    }

    private static string Released(string kind) =>
        kind switch
        {
            "nowcast" => "target aggregate exclude publication-lag library-methods methods method as-of window "
                + $"expanding error-window warm-up {OfMethods} first-date last-date code max-gap seasonal outliers "
                + "level intervals outcomes transform",
            "simulation" => "name title experiment replications seed per-replication normality grid predictors "
                + $"factor shocks errors signal coefficients library-methods {OfMethods} method relative-to methods "
                + "auto-version code",
            "comparison" => "level from-levels target methods benchmark error-window",
            "inspection" => "transform target window pairs max-gap",
            _ => "target transform publication-lag outcomes exclude library-methods methods method target-form "
                + $"max-gap seasonal outliers level intervals expanding window horizons {OfMethods} error-window "
                + "first-origin origin last-origin warm-up origin-step recent-only auto-version aggregate code "
                + "unfiltered adjust",
        };
}
