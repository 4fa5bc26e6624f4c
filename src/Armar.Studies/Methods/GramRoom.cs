namespace Armar.Studies.Methods;

/// <summary>
/// The memory that shared Gram matrices may take: 64 MB for each thread that works on an origin, however many windows
/// the origin has. Not thread-safe.
/// </summary>
internal sealed class GramRoom
{
    private long _numbersLeft = 8 << 20;

    /// <summary>False, with nothing taken, if so many numbers do not fit.</summary>
    public bool TryTake(long numbers)
    {
        if (numbers > _numbersLeft)
            return false;
        _numbersLeft -= numbers;
        return true;
    }
}
