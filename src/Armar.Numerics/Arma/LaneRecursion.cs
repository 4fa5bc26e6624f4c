using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Arma;

/// <summary>
/// The filter a(B)/m(B) and its transpose, with a model in each lane. Each step of a division by m(B) waits for the one
/// before. The wait is filled by filtering two series at once, and by applying the first two terms of a(B) in the same
/// pass. Callers pad each series with zeros on both sides.
/// </summary>
/// <param name="ar">The coefficients of a(B).</param>
/// <param name="p">Their number.</param>
/// <param name="ma">The coefficients of m(B).</param>
/// <param name="q">Their number, at least one.</param>
internal readonly unsafe struct LaneRecursion<T>(T* ar, int p, T* ma, int q)
    where T : unmanaged, ILanes<T>
{
    /// <summary>The terms of each polynomial that are kept in registers.</summary>
    public const int NearTerms = 2;

    /// <summary>w = x/m(B) and e = a(B) w, and likewise π and g from an impulse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward(T* x, T* w, T* e, T* impulse, T* pi, T* g, int length)
    {
        var numerator = new FirstTwo(ar, p);
        var denominator = new FirstTwo(ma, q);
        T* taps = ma;
        nint farthest = q;
        LastTwo ofW = default;
        LastTwo ofPi = default;
        for (nint t = 0; t < length; t++)
        {
            T nextW = x[t];
            T nextPi = impulse[t];
            for (nint lag = farthest; lag > NearTerms; lag--)
            {
                nextW -= taps[lag - 1] * w[t - lag];
                nextPi -= taps[lag - 1] * pi[t - lag];
            }

            w[t] = nextW = denominator.Divide(nextW, ofW);
            pi[t] = nextPi = denominator.Divide(nextPi, ofPi);
            e[t] = numerator.Multiply(nextW, ofW);
            g[t] = numerator.Multiply(nextPi, ofPi);
            ofW.Push(nextW);
            ofPi.Push(nextPi);
        }

        LaneFilters<T>.AddLags(e, e, w - NearTerms - 1, ar + NearTerms, p - NearTerms, 1, length);
        LaneFilters<T>.AddLags(g, g, pi - NearTerms - 1, ar + NearTerms, p - NearTerms, 1, length);
    }

    /// <summary>
    /// out = a(F) in/m(F) for two series, where F looks one period ahead and a has at most <see cref="NearTerms"/>. It
    /// carries on from the later periods of each output, and the outputs may take the inputs' places.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Backward(T* inA, T* outA, T* inB, T* outB, int length)
    {
        var numerator = new FirstTwo(ar, p);
        var denominator = new FirstTwo(ma, q);
        T* taps = ma;
        nint farthest = q;
        LastTwo inputsA = default;
        LastTwo inputsB = default;
        var outputsA = new LastTwo(outA[length], outA[length + 1]);
        var outputsB = new LastTwo(outB[length], outB[length + 1]);
        for (nint t = length - 1; t >= 0; t--)
        {
            T a = numerator.Multiply(inA[t], inputsA);
            inputsA.Push(inA[t]);
            T b = numerator.Multiply(inB[t], inputsB);
            inputsB.Push(inB[t]);
            for (nint lead = farthest; lead > NearTerms; lead--)
            {
                a -= taps[lead - 1] * outA[t + lead];
                b -= taps[lead - 1] * outB[t + lead];
            }

            outA[t] = a = denominator.Divide(a, outputsA);
            outB[t] = b = denominator.Divide(b, outputsB);
            outputsA.Push(a);
            outputsB.Push(b);
        }
    }

    /// <summary>The two values that a pass has seen last.</summary>
    private struct LastTwo(T last, T earlier)
    {
        public T Last = last;
        public T Earlier = earlier;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Push(T value)
        {
            Earlier = Last;
            Last = value;
        }
    }

    /// <summary>A polynomial's first two coefficients, with zero for any that it lacks.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct FirstTwo(T* coefficients, int count)
    {
        private readonly T _first = count > 0 ? coefficients[0] : default;
        private readonly T _second = count > 1 ? coefficients[1] : default;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Multiply(T value, in LastTwo inputs) => value + (_first * inputs.Last) + (_second * inputs.Earlier);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Divide(T value, in LastTwo outputs) => value - (_second * outputs.Earlier) - (_first * outputs.Last);
    }
}
