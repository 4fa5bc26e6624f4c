using OxyPlot;

namespace Armar.Studies.Documents.Drawing;

/// <summary>
/// Okabe and Ito's colours, which the colour-blind can tell apart. Dashes and markers do so in print.
/// </summary>
internal static class Pens
{
    public static readonly OxyColor Ink = Rgb(0x1C2128);
    public static readonly OxyColor Grey = Rgb(0x7D858F);
    public static readonly OxyColor Grid = Rgb(0xE6E9ED);
    public static readonly OxyColor Absent = Rgb(0xC9CDD2);

    private static readonly uint[] Colours = [0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9];
    private static readonly double[]?[] Dashes = [null, [4, 1.2], [1.2, 1.2], [5, 1.2, 1.2, 1.2], [8, 1.5], [2.5, 2]];
    private static readonly MarkerType[] Markers =
    [
        MarkerType.Circle,
        MarkerType.Triangle,
        MarkerType.Square,
        MarkerType.Diamond,
    ];

    public static OxyColor Colour(int pen) =>
        pen switch
        {
            Curve.Ink => Ink,
            Curve.Grey => Grey,
            _ => Rgb(Colours[pen % Colours.Length]),
        };

    public static double[]? Dash(int pen) =>
        pen switch
        {
            Curve.Ink => null,
            Curve.Grey => [2, 1.5],
            _ => Dashes[pen % Dashes.Length],
        };

    public static MarkerType Marker(int pen) => Markers[Math.Max(pen, 0) % Markers.Length];

    /// <summary>From white at zero to the pen's full colour at one.</summary>
    public static OxyColor Tint(int pen, double strength) =>
        OxyColor.Interpolate(OxyColors.White, Colour(pen), strength);

    /// <summary>One hue, so that darker means more to every eye.</summary>
    public static OxyColor Shade(double share) =>
        share < 0.7 ? Tint(0, share / 0.7) : OxyColor.Interpolate(Colour(0), Rgb(0x06264A), (share - 0.7) / 0.3);

    private static OxyColor Rgb(uint value) => OxyColor.FromUInt32(0xFF000000 | value);
}
