using Armar.Studies.Origins.Keys;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins.Windows;

/// <summary>A series as it was known at an origin.</summary>
/// <param name="Levels">Those of one of its releases.</param>
/// <param name="Last">Its cutoff: the last row that may be read.</param>
internal sealed record KnownSeries(Observations Levels, int Last)
{
    /// <summary>The same cutoff as a moment, where origins fall within the target's periods.</summary>
    public DateTime Cutoff { get; init; }
}

/// <summary>The rows of a target's window.</summary>
/// <param name="First">The first.</param>
/// <param name="Last">That of its latest value.</param>
/// <param name="Lag">The periods from there to the row that horizons are counted from.</param>
internal readonly record struct TargetRows(int First, int Last, int Lag);

/// <summary>
/// A moment at which forecasts are made: a cutoff for each series, and how the rows of a window are lined up behind it.
/// </summary>
internal abstract class Origin
{
    /// <summary>Why a method has no forecast where the study's window exists and the method's does not.</summary>
    public abstract string WhyNoWindow { get; }

    /// <summary>Null if nothing recent is known of it.</summary>
    public abstract KnownSeries? this[int series] { get; }

    /// <summary>The last row of a known series that any method may read. It is later for one published ahead.</summary>
    public virtual int LastRead(int series) => this[series]!.Last;

    /// <summary>Whether a target is forecast with all that has been published, even after the cutoffs.</summary>
    public virtual bool IsToday(int target) => false;

    /// <summary>Null if the target has no value to forecast from.</summary>
    public abstract TargetRows? RowsOf(int target, CodedSeries known, MethodSample sample);

    /// <summary>The period whose predictors stand in the last row of a window, when some date is forecast.</summary>
    public abstract int LastPeriod(int date);

    /// <summary>A bridged predictor's latest row that counts for one of a window's periods.</summary>
    public abstract int Edge(int series, int period, int lastPeriod);

    /// <summary>The same wherever and whenever a target's date is forecast from here, and different for any other.</summary>
    public abstract string RandomKey(int date);
}
