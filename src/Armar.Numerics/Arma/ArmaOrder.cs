namespace Armar.Numerics.Arma;

/// <summary>The orders of an ARMA model.</summary>
/// <param name="P">The number of autoregressive terms.</param>
/// <param name="Q">The number of moving-average terms.</param>
public readonly record struct ArmaOrder(int P, int Q)
{
    internal int Terms => P + Q;
}
