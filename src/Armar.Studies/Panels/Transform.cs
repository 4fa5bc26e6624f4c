using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Studies.Panels;

/// <summary>One of FRED's transform codes: take the level z to f, then difference f.</summary>
internal readonly record struct Transform(int Code)
{
    public bool TakesLogs => Code is >= 4 and <= 6;

    /// <summary>Whether f is the rate of growth z/z₋₁ − 1.</summary>
    public bool TakesGrowth => Code == 7;

    public int Differences
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            Code switch
            {
                1 or 4 => 0,
                3 or 6 => 2,
                _ => 1,
            };
    }

    /// <summary>The code that differences once where this one does so twice.</summary>
    public Transform OfRate => Differences == 2 ? new Transform(Code - 1) : this;

    /// <summary>How many periods before its own a transformed value reads.</summary>
    public int Reach => Differences + (TakesGrowth ? 1 : 0);

    /// <summary>A target's log differences are annualised percentages.</summary>
    public double TargetScale(double periodsPerYear) => Code is 5 or 6 ? 100.0 * periodsPerYear : 1;

    public bool Accepts(double level) => TakesLogs ? !(level <= 0) : !(TakesGrowth && level == 0);

    /// <summary>
    /// The scale on which gaps are filled: logs where the code takes them. NaN for a level that it cannot take.
    /// </summary>
    public double Linearize(double level) =>
        !Accepts(level) ? double.NaN
        : TakesLogs ? PortableMath.Log(level)
        : level;

    /// <summary>f at a row of linearised levels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Base(ReadOnlySpan<double> linear, int row) =>
        TakesGrowth ? (linear[row] / linear[row - 1]) - 1 : linear[row];

    /// <summary>The transformed value at a row of linearised levels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Apply(ReadOnlySpan<double> linear, int row) =>
        Differences switch
        {
            0 => linear[row],
            1 => Base(linear, row) - Base(linear, row - 1),
            _ => linear[row] - linear[row - 1] - (linear[row - 1] - linear[row - 2]),
        };
}
