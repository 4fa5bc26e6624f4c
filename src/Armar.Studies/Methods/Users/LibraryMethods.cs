using System.Text.Json.Nodes;
using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Runs;

namespace Armar.Studies.Methods.Users;

/// <summary>Makes kinds of the methods that a C# program brings.</summary>
internal static class LibraryMethods
{
    /// <summary>
    /// Where a stored study describes them, so that its tables can be written again without their code.
    /// </summary>
    public static SettingKey StoredKey { get; } = new("library-methods", "", "", KeyShape.Table);

    /// <summary>
    /// The program's methods, and their stored description. Without a program, those that the study describes.
    /// </summary>
    /// <exception cref="InputException">A name or a default cannot be used.</exception>
    public static (MethodKind[] Kinds, Setting Settled) Read(SettingTable study, IReadOnlyList<IForecastMethod> methods)
    {
        if (methods.Count == 0 && study[StoredKey] is JsonObject stored)
            methods = [.. stored.Select(pair => new StoredMethod(pair.Key, pair.Value as JsonObject ?? []))];

        var described = new JsonObject();
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (IForecastMethod method in methods)
        {
            if (!IsUsable(method.Name) || !names.Add(method.Name))
            {
                throw new InputException(
                    $"'{method.Name}' cannot name a method: "
                        + "a name is not blank or padded, has no ':' or '+', and is not already taken."
                );
            }
            described[method.Name] = StoredMethod.Describe(method);
        }

        return ([.. methods.Select(KindOf)], new Setting(StoredKey, described.Count > 0 ? described : null));
    }

    /// <summary>The names of those in a study's stored settings that state no version of their code.</summary>
    public static IEnumerable<string> WithoutVersion(JsonObject settings) =>
        from pair in settings[StoredKey.Name] as JsonObject ?? []
        where new StoredMethod(pair.Key, pair.Value as JsonObject ?? []).Version is null
        select pair.Key;

    public static bool AreIn(JsonObject settings) => settings[StoredKey.Name] is JsonObject { Count: > 0 };

    private static bool IsUsable(string name) =>
        name.Length > 0 && name == name.Trim() && !name.AsSpan().ContainsAny(":+");

    private static MethodKind KindOf(IForecastMethod method)
    {
        SettingKey<object>[] keys = [.. method.Options.Select(option => KeyOf(method, option.Key, option.Value))];
        return new MethodKind(method.Name, "a method of the calling program")
        {
            Keys = keys,
            Nests = method.Nests,
            Create = settings => new LibraryForecaster(method, Arguments(keys, settings.Own)),
        };
    }

    /// <summary>A study's key of the same name is another option, so it is not inherited.</summary>
    private static MethodArguments Arguments(SettingKey<object>[] keys, SettingTable own) =>
        new(keys.ToDictionary(key => key.Name, own.Read));

    private static SettingKey<object> KeyOf(IForecastMethod method, string name, object fallback)
    {
        if (MethodKeys.OfEveryKind.Any(key => key.Name == name))
        {
            throw new InputException(
                $"{method.Name}: '{name}' is a key of every method already. Give the option another name."
            );
        }
        Func<SettingTable, object> parse = fallback switch
        {
            bool => table => table.ParseSwitch(name, table.Scalar(name)),
            int => table => table.ParseInt(name, table.Scalar(name), int.MinValue, int.MaxValue),
            double => table => table.ParseNumber(name, table.Scalar(name), _ => true, "a number"),
            string => table => table.Scalar(name),
            _ => throw new InputException(
                $"{method.Name}: the default of '{name}' must be a bool, an int, a double or a string."
            ),
        };
        return new SettingKey<object>(name, "", "", KeyShape.Value)
        {
            Default = fallback,
            Parse = parse,
            Store = Library.ToJson,
        };
    }

    private sealed record LibraryForecaster(IForecastMethod Method, MethodArguments Arguments) : DirectForecaster
    {
        public override MethodForecast Forecast(ForecastProblem problem)
        {
            try
            {
                double value = Method.Forecast(new ForecastData(problem), Arguments);
                return double.IsFinite(value)
                    ? new MethodForecast(value) { Discloses = Disclosure.Nothing }
                    : MethodForecast.Failed("the method returned no finite number");
            }
            catch (Exception error)
                when (error is not (OperationCanceledException or OutOfMemoryException or StoredMethod.AbsentException))
            {
                return MethodForecast.Failed($"the method threw {error.GetType().Name}: {error.Message.TrimEnd('.')}");
            }
        }
    }
}
