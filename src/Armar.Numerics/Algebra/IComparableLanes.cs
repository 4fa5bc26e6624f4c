namespace Armar.Numerics.Algebra;

/// <summary>Lanes that can be compared and chosen among. None of this rounds. A comparison with NaN fails.</summary>
internal interface IComparableLanes<TSelf> : ILanes<TSelf>
    where TSelf : unmanaged, IComparableLanes<TSelf>
{
    /// <summary>Each lane's number, from zero.</summary>
    static abstract TSelf Indices { get; }

    /// <summary>The value, negated in the lanes where the other has its sign bit set.</summary>
    static abstract TSelf TimesSignOf(TSelf value, TSelf other);

    static abstract TSelf IfAbove(TSelf value, TSelf bound, TSelf then, TSelf otherwise);

    static abstract TSelf IfAtLeast(TSelf value, TSelf bound, TSelf then, TSelf otherwise);

    /// <summary>A mask: every bit is set in the lanes where the value is above the bound, and none elsewhere.</summary>
    static abstract TSelf IsAbove(TSelf value, TSelf bound);

    static abstract TSelf IsAtLeast(TSelf value, TSelf bound);

    static abstract TSelf Select(TSelf mask, TSelf then, TSelf otherwise);

    /// <summary>A bit for each lane of a mask, the first lane's lowest.</summary>
    static abstract int Bits(TSelf mask);

    static abstract TSelf operator &(TSelf left, TSelf right);

    static abstract TSelf operator |(TSelf left, TSelf right);

    static abstract TSelf operator ~(TSelf mask);

    /// <summary>Neither may be NaN.</summary>
    static abstract TSelf Larger(TSelf left, TSelf right);

    /// <summary>The largest of the lanes, none of which may be NaN.</summary>
    static abstract double Largest(TSelf lanes);
}
