using Armar.Studies.Core;
using Armar.Studies.Origins.Results;

namespace Armar.Studies.Forecasts;

/// <summary>A figure with its interval. Each is NaN where there is none, and then the note says why.</summary>
internal readonly record struct Quotation(double Value, double Lower, double Upper, string Note = "")
{
    public bool Exists => double.IsFinite(Value);

    public static Quotation None(string reason) => new(double.NaN, double.NaN, double.NaN, reason);

    /// <summary>As in "2.4 (1.1 to 3.7)"; empty if there is no figure.</summary>
    public string Show(MeasureKind? kind)
    {
        string Number(double value) =>
            kind is null or MeasureKind.Level ? Figures.Significant(value) : Figures.Fixed(value, 1);

        return !Exists ? ""
            : double.IsNaN(Lower) ? Number(Value)
            : $"{Number(Value)} ({Number(Lower)} to {Number(Upper)})";
    }
}
