using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Kinds;

namespace Armar.Studies.Origins;

/// <summary>Names the methods' keys that were given and change no forecast.</summary>
internal static class IdleKeys
{
    private const int MostNamed = 3;

    /// <summary>The study's lags fix the training rows of every method.</summary>
    private static readonly SettingKey[] AlwaysHeeded = [MethodKeys.YLags, MethodKeys.XLags];

    public static IEnumerable<string> Warnings(MethodSettings study, IReadOnlyList<Method> methods)
    {
        string[] ofStudy =
        [
            .. from key in MethodCatalog.Keys.Except([.. AlwaysHeeded, Auto.VersionKey])
            where study.IsChanged(key) && !methods.Any(method => method.Heeds(key))
            select $"--{key.Name}",
        ];
        if (ofStudy.Length > 0)
            yield return $"No method of this study, as it is set up, uses {Figures.Some(ofStudy)}.";

        string[] ofMethods =
        [
            .. from method in methods
            from key in method.NamedKind.Keys
            where method.Settings.Own.Has(key) && !method.Heeds(key)
            select $"{key.Name} in {method.GridPoint?.Grid ?? method.Name}",
        ];
        if (ofMethods.Length > 0)
        {
            yield return "A key has no effect beside its method's other settings: "
                + $"{Figures.Some([.. ofMethods.Distinct()], MostNamed)}.";
        }
    }
}
