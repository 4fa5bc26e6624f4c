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

    /// <summary>Neither may be NaN.</summary>
    static abstract TSelf Larger(TSelf left, TSelf right);

    /// <summary>The largest of the lanes, none of which may be NaN.</summary>
    static abstract double Largest(TSelf lanes);
}
