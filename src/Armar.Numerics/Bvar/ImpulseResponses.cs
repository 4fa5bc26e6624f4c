using Armar.Numerics.Algebra;

namespace Armar.Numerics.Bvar;

/// <summary>
/// How one series responds to every shock, some periods on, and so also to the latest data. They are worked out from its
/// equation backwards, so no other series' responses are needed. Not thread-safe.
/// </summary>
internal sealed class ImpulseResponses(BayesianVar model, VarEquation equation)
{
    /// <summary>After this many periods a shock is taken to have died out, which bounds the work of a long path.</summary>
    public const int Memory = 120;

    private readonly List<Response> _responses = [];

    /// <summary>The response of its innovation, from zero periods on.</summary>
    public Response this[int periods]
    {
        get
        {
            while (_responses.Count <= periods)
                _responses.Add(Next());
            return _responses[periods];
        }
    }

    /// <summary>Its innovation at a step, from one, if there are no further shocks.</summary>
    public double Expected(int step)
    {
        double[] own = equation.Series.Regressor;
        double sum = 0;
        foreach ((Response response, int lag, int back) in Reaching(step))
        {
            sum += Kernels.Dot(response.Lags.Row(lag - 1), model.Before(back));
            sum += response.ToOwn * equation.OwnLags[lag - 1] * own[^back];
        }
        return sum;
    }

    /// <summary>Each way in which the data reaches a step: by a response's lag, from some periods back.</summary>
    public IEnumerable<(Response Response, int Lag, int Back)> Reaching(int step)
    {
        for (int first = Math.Max(1, step - Memory + 1); first <= Math.Min(step, model.Options.Lags); first++)
        {
            // At the step called first, the lags from that number on still reach the data.
            Response response = this[step - first];
            for (int lag = first; lag <= model.Options.Lags; lag++)
                yield return (response, lag, lag - first + 1);
        }
    }

    private Response Next()
    {
        double[] toRegressors = new double[model.Regressors.Length];
        double toOwn = _responses.Count == 0 && equation.Column < 0 ? 1 : 0;
        if (_responses.Count == 0 && equation.Column >= 0)
            toRegressors[equation.Column] = 1;
        for (int lag = 1; lag <= Math.Min(_responses.Count, model.Options.Lags); lag++)
        {
            Response earlier = _responses[^lag];
            Kernels.AddScaled(toRegressors, 1, earlier.Lags.Row(lag - 1));
            toOwn += earlier.ToOwn * equation.OwnLags[lag - 1];
        }
        return new Response(
            toRegressors,
            toOwn,
            model.Coefficients(toRegressors, equation.Column < 0 ? (equation, toOwn) : null)
        );
    }

    /// <param name="ToRegressors">To each regressor's shock.</param>
    /// <param name="ToOwn">To the series' own shock, if it is no regressor.</param>
    /// <param name="Lags">To each lag of each regressor, by way of the period in which the shock comes.</param>
    internal sealed record Response(double[] ToRegressors, double ToOwn, Matrix Lags);
}
