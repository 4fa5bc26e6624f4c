namespace Armar.Numerics.Algebra;

/// <summary>
/// The token of the work that this thread is doing. A unit runs on one thread, so its long loops can stop
/// without a token in the signature of every kernel.
/// </summary>
internal static class Cancellation
{
    [ThreadStatic]
    private static CancellationToken Current;

    public static CancellationToken Token => Current;

    /// <summary>Runs work whose calls of <see cref="Check"/> answer to this token.</summary>
    public static T Observe<T>(Func<T> work, CancellationToken token)
    {
        CancellationToken outer = Current;
        Current = token;
        try
        {
            Check();
            return work();
        }
        finally
        {
            Current = outer;
        }
    }

    public static void Observe(Action work, CancellationToken token) =>
        Observe(
            () =>
            {
                work();
                return true;
            },
            token
        );

    /// <exception cref="OperationCanceledException">This thread's work is no longer wanted.</exception>
    public static void Check() => Current.ThrowIfCancellationRequested();
}
