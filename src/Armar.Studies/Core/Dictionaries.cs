namespace Armar.Studies.Core;

internal static class Dictionaries
{
    /// <summary>A key's value, which is made and added the first time that it is asked for.</summary>
    public static TValue GetOrAdd<TKey, TValue>(this IDictionary<TKey, TValue> made, TKey key, Func<TKey, TValue> make)
    {
        if (!made.TryGetValue(key, out TValue? value))
            made[key] = value = make(key);
        return value;
    }
}
