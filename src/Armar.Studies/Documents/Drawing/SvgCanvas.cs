using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using OxyPlot;

namespace Armar.Studies.Documents.Drawing;

/// <summary>
/// What OxyPlot draws on. Its SVG exporter names clip paths alike in every chart, so that two cannot share a page,
/// and writes each shape in full. Here shapes of one style share a path, in tenths of a pixel.
/// </summary>
internal sealed class SvgCanvas : ClippingRenderContext
{
    /// <summary>OxyPlot reads _{ and ^{ as sub- and superscripts. This splits them, and is not written.</summary>
    private const string Breaker = "\uFDD0";

    private const string NarrowLetters = " .,:ijlftr-()I/|";
    private const string WideLetters = "mwMW%@";

    private readonly StringBuilder _svg = new();
    private OxyRect? _wantedClip;
    private OxyRect? _openClip;
    private string? _openStyle;

    public SvgCanvas() => RendersToScreen = false;

    /// <summary>Whether some point's place was beyond double precision.</summary>
    public bool HasOverflowed { get; private set; }

    public static string Literal(string text) => text.Replace("{", $"{Breaker}{{", StringComparison.Ordinal);

    public string Finish(string title, int width, int height)
    {
        _wantedClip = null;
        Prepare(null);
        return $"<svg xmlns=\"http://www.w3.org/2000/svg\" {Box(0, 0, width, height)} role=\"img\" "
            + "font-family=\"Helvetica, Arial, sans-serif\" stroke-linejoin=\"round\">\n"
            + $"<title>{PlainText.Html(title)}</title>\n{_svg}</svg>\n";
    }

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    ) => Trace(points, Style(OxyColors.Undefined, stroke, thickness, dashArray));

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    )
    {
        if (Trace(points, Style(fill, stroke, thickness, dashArray)))
            _svg.Append('z');
    }

    public override void DrawEllipse(
        OxyRect rect,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode
    )
    {
        Prepare(null);
        string shape = $"cx=\"{Short(rect.Center.X)}\" cy=\"{Short(rect.Center.Y)}\" r=\"{Short(rect.Width / 2)}\"";
        _svg.Append(CultureInfo.InvariantCulture, $"<circle {shape} {Style(fill, stroke, thickness, null)}/>\n");
    }

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment halign,
        VerticalAlignment valign,
        OxySize? maxSize
    )
    {
        if (string.IsNullOrEmpty(text))
            return;
        Prepare(null);

        // Editors disagree about dominant-baseline, so the baseline is placed by hand.
        double drop =
            fontSize
            * valign switch
            {
                VerticalAlignment.Top => 0.9,
                VerticalAlignment.Middle => 0.35,
                _ => -0.25,
            };
        string anchor = halign switch
        {
            HorizontalAlignment.Left => "start",
            HorizontalAlignment.Center => "middle",
            _ => "end",
        };
        string turn = rotate == 0 ? "" : $" transform=\"rotate({Short(rotate)} {Short(p.X)} {Short(p.Y)})\"";
        string place = $"x=\"{Short(p.X)}\" y=\"{Short(p.Y + drop)}\"";
        string look = $"font-size=\"{Short(fontSize)}\" text-anchor=\"{anchor}\" fill=\"{Hex(fill)}\"";
        _svg.Append(CultureInfo.InvariantCulture, $"<text {place} {look}{turn}>");
        _svg.Append(PlainText.Html(text.Replace(Breaker, "", StringComparison.Ordinal))).Append("</text>\n");
    }

    /// <summary>
    /// Helvetica's widths, rounded up by kind of letter, as no font can be counted on to be installed.
    /// </summary>
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
    {
        double ems = 0;
        foreach (char letter in text ?? "")
        {
            ems += Ems(letter);
        }

        return new OxySize(ems * fontSize, ems == 0 ? 0 : 1.15 * fontSize);
    }

    protected override void SetClip(OxyRect clippingRectangle) => _wantedClip = clippingRectangle;

    protected override void ResetClip() => _wantedClip = null;

    private static double Ems(char letter)
    {
        if (NarrowLetters.Contains(letter))
            return 0.34;
        if (WideLetters.Contains(letter) || letter > '\u2000')
            return 1;
        return char.IsUpper(letter) || letter == '&' ? 0.76 : 0.59;
    }

    private static string Box(double x, double y, double width, double height) =>
        $"width=\"{Short(width)}\" height=\"{Short(height)}\" "
        + $"viewBox=\"{Short(x)} {Short(y)} {Short(width)} {Short(height)}\"";

    private static string Short(double value) => (Math.Round(value, 1) + 0.0).ToString(CultureInfo.InvariantCulture);

    private static string Hex(OxyColor colour) =>
        colour.IsInvisible() ? "none" : $"#{Convert.ToHexStringLower([colour.R, colour.G, colour.B])}";

    private static string Style(OxyColor fill, OxyColor stroke, double thickness, double[]? dashes)
    {
        string style = $"fill=\"{Hex(fill)}\"";
        if (stroke.IsInvisible() || thickness <= 0)
            return style;
        style += $" stroke=\"{Hex(stroke)}\" stroke-width=\"{Short(thickness)}\"";
        return dashes is { Length: > 0 }
            ? $"{style} stroke-dasharray=\"{string.Join(' ', dashes.Select(dash => Short(dash * thickness)))}\""
            : style;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Trace(IList<ScreenPoint> points, string style)
    {
        if (points.Count < 2)
            return false;
        Prepare(style);
        for (int k = 0; k < points.Count; k++)
        {
            HasOverflowed |= !double.IsFinite(points[k].X + points[k].Y);
            _svg.Append(k == 0 ? 'M' : ' ').Append(Short(points[k].X)).Append(',').Append(Short(points[k].Y));
        }

        return true;
    }

    /// <summary>
    /// Leaves a path of this style open, or none, under the clip in force. An inner svg element clips, and needs no
    /// name.
    /// </summary>
    private void Prepare(string? style)
    {
        bool reclips =
            _wantedClip.HasValue != _openClip.HasValue
            || (_wantedClip is { } wanted && !wanted.Equals(_openClip!.Value));
        if (!reclips && style == _openStyle)
            return;
        if (_openStyle is not null)
            _svg.Append("\"/>\n");
        if (reclips && _openClip.HasValue)
            _svg.Append("</svg>\n");
        if (reclips && _wantedClip is { } clip)
        {
            string box = Box(clip.Left, clip.Top, clip.Width, clip.Height);
            _svg.Append(
                CultureInfo.InvariantCulture,
                $"<svg x=\"{Short(clip.Left)}\" y=\"{Short(clip.Top)}\" {box}>\n"
            );
        }

        if (style is not null)
            _svg.Append("<path ").Append(style).Append(" d=\"");
        _openStyle = style;
        _openClip = _wantedClip;
    }
}
