using System.Collections.ObjectModel;
using Armar.Studies.Backtests;

namespace Armar.Studies.Methods.Users;

/// <summary>
/// A method of your own, with options that a spec can set or make a grid of, as in <c>mine(lags=2|4)</c>.
/// </summary>
public interface IForecastMethod
{
    /// <summary>Its name in specs and tables. It takes the place of a built-in method of that name.</summary>
    string Name { get; }

    /// <summary>
    /// Its options' names, and their defaults. A default is a bool, an int, a double or a string, and fixes the
    /// option's type.
    /// </summary>
    IReadOnlyDictionary<string, object> Options => ReadOnlyDictionary<string, object>.Empty;

    /// <summary>
    /// The kinds, such as <c>ar</c>, that it reduces to when its further coefficients are zero. It gets Clark and
    /// West's test against those.
    /// </summary>
    IReadOnlyList<string> Nests => [];

    /// <summary>
    /// Any text that you change whenever its forecasts would change. Armar cannot see into your code, so without one
    /// it never takes the method's forecasts from an earlier run, even from one that was cut short.
    /// </summary>
    string? Version => null;

    /// <summary>
    /// Called on several threads at once. An exception, or a value that is not finite, counts as a failed fit.
    /// </summary>
    double Forecast(ForecastData data, MethodArguments options);
}
