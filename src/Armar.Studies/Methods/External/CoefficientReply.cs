using ByColumn = System.Collections.Generic.Dictionary<string, double?>;

namespace Armar.Studies.Methods.External;

/// <summary>The parts of a reply that describe coefficients, each by the names of the columns.</summary>
internal sealed record CoefficientReply(ByColumn? Estimates, ByColumn? Errors, ByColumn? Lower, ByColumn? Upper)
{
    /// <summary>What R, statsmodels and patsy call the intercept, which is no column.</summary>
    private static readonly string[] Intercepts = ["(Intercept)", "const", "Intercept"];

    private IEnumerable<KeyValuePair<string, double?>> All =>
        new[] { Estimates, Errors, Lower, Upper }.SelectMany(part => part ?? []);

    /// <summary>Why they cannot be used, and the name that is to blame; null if they can.</summary>
    public (string Cause, string Name)? Fault(SentWindow window)
    {
        foreach ((string name, double? value) in All.Where(pair => !IsIntercept(pair.Key)))
        {
            string? cause =
                !window.HasColumn(name) ? "the method gave a coefficient of something that is not the name of a column"
                : !double.IsFinite(value ?? double.NaN) ? "the method gave a coefficient a figure that is not finite"
                : Estimates?.ContainsKey(name) != true ? "the method gave a standard error or bound with no coefficient"
                : Of(Errors, name) <= 0 ? "the method gave a standard error that is not positive"
                : !AreBoundsSound(name) ? "the method's bounds lack an end, or have the lower above the upper"
                : null;
            if (cause is not null)
                return (cause, name);
        }

        return null;

        bool IsIntercept(string name) => Intercepts.Contains(name) && !window.HasColumn(name);
    }

    /// <summary>Those of the predictors' columns, in the window's order; null if the reply has none.</summary>
    public StatedCoefficient[]? Read(SentWindow window)
    {
        if (Estimates is null)
            return null;

        // As in Armar's own methods, a moving average counts with the latest value, which is one part of it.
        return
        [
            .. from column in window.PredictorColumns()
            where Estimates.ContainsKey(column.Name)
            let periods = column.Block.Periods
            select new StatedCoefficient(
                column.Predictor,
                column.Block.Lag,
                Of(Estimates, column.Name) / periods,
                Of(Errors, column.Name) / periods,
                Of(Lower, column.Name) / periods,
                Of(Upper, column.Name) / periods
            ),
        ];
    }

    private static double Of(ByColumn? part, string name) => part?.GetValueOrDefault(name) ?? double.NaN;

    private bool AreBoundsSound(string name) =>
        Of(Lower, name) <= Of(Upper, name) || (double.IsNaN(Of(Lower, name)) && double.IsNaN(Of(Upper, name)));
}
