using Armar.Studies.Core;

namespace Armar.Studies.Methods;

/// <summary>What some methods know at an origin, whichever target they forecast. Not thread-safe.</summary>
/// <param name="rates">Few methods need the rates, so they are put together only when asked for.</param>
internal sealed class KnownPanel(Func<PredictorWindow> rates)
{
    private readonly Dictionary<Forecaster, IFittedMethod> _fitted = [];

    /// <summary>The rates of every usable series, targets too, as <see cref="TargetRate"/> has them but unscaled.</summary>
    public PredictorWindow Rates => field ??= rates();

    public IFittedMethod Fitted(Forecaster forecaster) =>
        forecaster as IFittedMethod ?? _fitted.GetOrAdd(forecaster, method => method.Fit(this));
}
