using Armar.Numerics.Algebra;
using Armar.Numerics.Robust;

namespace Armar.Studies.Methods.Joint;

/// <summary>
/// Bends the paths of a series that has always kept well above zero, as unemployment has, so that they slow down as they
/// near a floor. The knee is its least value so far, and levels above that stay as they are.
/// </summary>
internal sealed record SoftFloor(double Knee)
{
    /// <summary>A series whose least value is under this share of its median may well reach zero.</summary>
    private const double LeastShare = 0.2;

    private double Floor => Knee / 2;

    /// <summary>Null for a series in logs, and for one that comes near zero.</summary>
    public static SoftFloor? Of(SeriesHistory series)
    {
        if (series.IsLogged || series.UsualLevels.Length == 0)
            return null;
        ReadOnlySpan<double> sorted = Quantiles.Sort(series.UsualLevels.Append(series.Levels[^1]).ToArray());
        bool keepsAway = sorted[0] > 0 && sorted[0] >= LeastShare * Quantiles.Of(sorted, 0.5);
        return keepsAway ? new SoftFloor(sorted[0]) : null;
    }

    public double Bend(double level) =>
        level >= Knee ? level : Floor + ((Knee - Floor) * PortableMath.Exp((level - Knee) / (Knee - Floor)));
}
