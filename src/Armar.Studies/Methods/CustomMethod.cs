using Armar.Numerics.Methods;
using Armar.Studies.Methods;

namespace Armar.Studies.Backtests;

/// <summary>A method of your own, for <see cref="BacktestOptions.CustomMethods"/>.</summary>
/// <param name="Name">Its name in the tables and in combinations.</param>
/// <param name="Forecast">Called on several threads at once. An exception, or a value that is not finite, counts as a failed fit.</param>
public sealed record CustomMethod(string Name, Func<ForecastData, double> Forecast)
{
    internal static Method[] Checked(IReadOnlyList<CustomMethod> methods)
    {
        var taken = new HashSet<string>(
            [.. Method.All.Select(method => method.Name), .. MethodChoices.Poolings],
            StringComparer.OrdinalIgnoreCase
        );
        return
        [
            .. methods.Select(method =>
                method.Name.Length > 0
                && method.Name == method.Name.Trim()
                && !method.Name.AsSpan().ContainsAny(":+")
                && taken.Add(method.Name)
                    ? new Method(method.Name, (problem, _) => method.Run(problem), Selects: false)
                    : throw new InputException(
                        $"'{method.Name}' cannot name a method: a name is not blank or padded, has no ':' or '+', and is not already taken."
                    )
            ),
        ];
    }

    private Forecast Run(ForecastProblem problem)
    {
        try
        {
            double value = Forecast(new ForecastData(problem));
            return new Forecast(value)
            {
                Failure = double.IsFinite(value) ? null : "the method returned no finite number",
            };
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            return new Forecast(double.NaN)
            {
                Failure = $"the method threw {error.GetType().Name}: {error.Message.TrimEnd('.')}",
            };
        }
    }
}
