namespace Armar.Numerics.Algebra;

/// <summary>
/// Hands the large arrays of one piece of work on to the thread's next. Left to the garbage collector, they would set
/// off full collections, and their pages would be fetched from the operating system again.
/// </summary>
internal sealed class Recycler
{
    /// <summary>From 85,000 bytes on, .NET treats an array as a large object.</summary>
    private const int Large = 85_000 / sizeof(double);

    /// <summary>32 MB of numbers. Any more are left to the collector.</summary>
    private const int MostLent = 4 << 20;

    [ThreadStatic]
    private static Recycler? Current;

    private readonly List<double[]> _spare = [];
    private readonly List<double[]> _lent = [];
    private object? _kept;
    private bool _isLending;
    private bool _isForgone;
    private int _lentLength;

    /// <summary>What the thread's last work asked to have kept; null if nothing.</summary>
    public static object? Kept => Current is { _isLending: false } recycler ? recycler._kept : null;

    /// <summary>Runs work none of whose <see cref="Matrix.Uncleared"/> matrices is read after it has ended.</summary>
    /// <param name="work">The work.</param>
    /// <param name="keep">An owner of the matrices. They stay valid until the thread runs work with another owner.</param>
    public static T Run<T>(Func<T> work, object? keep = null)
    {
        Recycler recycler = Current ??= new Recycler();
        if (recycler._isLending)
            return work();
        if (recycler._kept is { } kept && kept != keep)
            recycler.TakeBack();
        recycler._isLending = true;
        recycler._kept = null;
        try
        {
            T result = work();

            // Work that was cut short may have left a matrix half filled, so only now is anything kept.
            recycler._kept = keep;
            return result;
        }
        finally
        {
            recycler._isLending = false;
            if (recycler._kept is null)
                recycler.TakeBack();
        }
    }

    /// <summary>Says that the present work's matrices may be read after all, so that none is handed on.</summary>
    public static void Forgo()
    {
        if (Current is { _isLending: true } recycler)
            recycler._isForgone = true;
    }

    /// <summary>An array with any contents.</summary>
    public static double[] Take(int length) =>
        length >= Large && Current is { _isLending: true } recycler && length <= MostLent - recycler._lentLength
            ? recycler.Lend(length)
            : GC.AllocateUninitializedArray<double>(length);

    private double[] Lend(int length)
    {
        int place = _spare.FindIndex(spare => spare.Length == length);
        double[] array = place < 0 ? GC.AllocateUninitializedArray<double>(length) : _spare[place];
        if (place >= 0)
            _spare.RemoveAt(place);
        _lent.Add(array);
        _lentLength += length;
        return array;
    }

    /// <summary>Spares that this work had no use for are dropped.</summary>
    private void TakeBack()
    {
        _spare.Clear();
        if (!_isForgone)
            _spare.AddRange(_lent);
        _lent.Clear();
        _lentLength = 0;
        _isForgone = false;
    }
}
