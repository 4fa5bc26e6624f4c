using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Kinds;

namespace Armar.Studies.Origins.Results;

/// <summary>Names the methods' keys that were given and change no forecast.</summary>
internal static class IdleKeys
{
    private const int MostNamed = 3;

    /// <summary>The study's lags fix the training rows of every method.</summary>
    private static readonly SettingKey[] AlwaysHeeded = [MethodKeys.YLags, MethodKeys.XLags];

    public static IEnumerable<Warning> Warnings(MethodSettings study, IReadOnlyList<Method> methods)
    {
        IEnumerable<Mention> ofStudy =
            from key in MethodCatalog.Keys.Except([.. AlwaysHeeded, Auto.VersionKey])
            where study.IsChanged(key) && !methods.Any(method => method.Heeds(key))
            select new Mention($"--{key.Name}", key.Name);
        IEnumerable<Mention> ofMethods =
            from method in methods
            from key in method.NamedKind.Keys
            where method.Settings.Own.Has(key) && !method.Heeds(key)
            let name = method.GridPoint?.Grid ?? method.Name
            select new Mention($"{key.Name} in {name}", key.Name, name);
        return
        [
            .. Warning.About(WarningCode.IdleKey, ofStudy, keys =>
                $"No method of this study, as it is set up, uses {keys}."
            ),
            .. Warning.About(
                WarningCode.IdleKey,
                ofMethods,
                keys => $"A key has no effect beside its method's other settings: {keys}.",
                MostNamed
            ),
        ];
    }
}
