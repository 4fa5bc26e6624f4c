using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics;

/// <summary>Argument checks at the public surface. Internal code trusts its callers.</summary>
internal static class Require
{
    public static void Finite(double[] values, [CallerArgumentExpression(nameof(values))] string? name = null)
    {
        ArgumentNullException.ThrowIfNull(values, name);
        if (values.Length == 0)
            throw new ArgumentException("A series is empty.", name);
        if (!AllFinite(values) && Array.FindIndex(values, value => !double.IsFinite(value)) is >= 0 and int bad)
        {
            throw new ArgumentException(
                $"The value at index {bad} is not finite. Fill or drop missing values first.",
                name
            );
        }
    }

    public static void Rectangular(
        IReadOnlyList<double[]> columns,
        int? length = null,
        [CallerArgumentExpression(nameof(columns))] string? name = null
    )
    {
        ArgumentNullException.ThrowIfNull(columns, name);
        for (int j = 0; j < columns.Count; j++)
        {
            if (columns[j] is not { Length: > 0 } column || !AllFinite(column))
                Finite(columns[j], $"{name}[{j}]");
            if (columns[j].Length != (length ??= columns[j].Length))
            {
                throw new ArgumentException(
                    $"Series {j} has {columns[j].Length} values where {length} are expected.",
                    name
                );
            }
        }
    }

    /// <summary>Two methods' errors on the same dates.</summary>
    public static void Errors(double[] first, double[] second, int horizon)
    {
        Rectangular([first, second], name: "errors");
        InRange(horizon, 1, int.MaxValue);
    }

    public static void InRange(
        int value,
        int least,
        int most,
        [CallerArgumentExpression(nameof(value))] string? name = null
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(value, least, name);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(value, most, name);
    }

    /// <summary>A quick screen. Values so large that their squares overflow fail it too.</summary>
    private static bool AllFinite(double[] values) => double.IsFinite(Kernels.Dot(values, values));
}
