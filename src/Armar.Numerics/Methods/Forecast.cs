using Armar.Numerics.Lasso;

namespace Armar.Numerics.Methods;

/// <summary>A predictor's part in a forecast.</summary>
/// <param name="Predictor">Its column in the window.</param>
/// <param name="Lag">Zero for its value at the origin.</param>
/// <param name="Coefficient">Never zero.</param>
/// <param name="Contribution">How far it moves the forecast from where its training mean would put it.</param>
internal readonly record struct Term(int Predictor, int Lag, double Coefficient, double Contribution);

/// <summary>A method's answer. A failed fit is an answer too, with its reason.</summary>
internal sealed record Forecast(double Value, IReadOnlyList<Term> Terms)
{
    public Forecast(double value)
        : this(value, []) { }

    /// <summary>The LASSO fit behind it, if there is one.</summary>
    public LassoFit? Fit { get; init; }

    /// <summary>How many lags the autoregression chose.</summary>
    public int Lags { get; init; }

    /// <summary>The standard deviation of the autoregression's residuals.</summary>
    public double StandardError { get; init; }

    public string? Failure
    {
        get =>
            field
            ?? (
                !double.IsFinite(Value) ? "the numbers are too large for double precision"
                : Fit?.End == PathEnd.Stalled ? "the LASSO path could not be followed"
                : null
            );
        init;
    }
}
