namespace Armar.Studies.Methods.Users;

/// <summary>The values of a method's options: those of its spec, or else the defaults.</summary>
public sealed class MethodArguments
{
    private readonly Dictionary<string, object> _values;

    internal MethodArguments(Dictionary<string, object> values) => _values = values;

    /// <summary>An option's value, as the type of its default.</summary>
    /// <exception cref="ArgumentException">The method declares no such option of this type.</exception>
    public T Get<T>(string name) =>
        _values.GetValueOrDefault(name) is T value
            ? value
            : throw new ArgumentException(
                $"The method declares no option '{name}' of type {typeof(T).Name}.",
                nameof(name)
            );
}
