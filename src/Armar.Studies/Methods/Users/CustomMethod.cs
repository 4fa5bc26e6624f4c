using Armar.Studies.Methods.Users;

namespace Armar.Studies.Backtests;

/// <summary>
/// A method of your own that has no options. For one that has, implement <see cref="IForecastMethod"/>.
/// </summary>
/// <param name="Name">
/// Its name in the tables and in combinations. It takes the place of a built-in method of that name.
/// </param>
/// <param name="Forecast">
/// Called on several threads at once. An exception, or a value that is not finite, counts as a failed fit.
/// </param>
public sealed record CustomMethod(string Name, Func<ForecastData, double> Forecast) : IForecastMethod
{
    /// <inheritdoc/>
    public string? Version { get; init; }

    double IForecastMethod.Forecast(ForecastData data, MethodArguments options) => Forecast(data);
}
