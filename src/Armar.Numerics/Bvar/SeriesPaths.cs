using Armar.Numerics.Algebra;

namespace Armar.Numerics.Bvar;

/// <summary>
/// One series' future rates: the path without shocks, and the paths that are drawn. Steps count from one, and each is
/// worked out when it is first asked for. Not thread-safe.
/// </summary>
/// <param name="shocks">Those of the VAR.</param>
/// <param name="equation">The series'.</param>
/// <param name="spread">How much more than usual the rate varies at a step, as it may in some seasons.</param>
internal sealed class SeriesPaths(VarShocks shocks, VarEquation equation, Func<int, double> spread)
{
    private readonly ImpulseResponses _responses = new(shocks.Model, equation);
    private readonly StandardRates _series = equation.Series;
    private readonly List<double> _centres = [];
    private readonly List<double[]> _departures = [];
    private readonly List<double[]> _ownShocks = [];
    private readonly List<Loading> _loadings = [];

    /// <summary>A typical one-step move of the rate.</summary>
    public double Scale => _series.Scale;

    public VarEquation Equation => equation;

    public ImpulseResponses Responses => _responses;

    private VarShocks.Stream Own => field ??= shocks.Open(equation);

    private int Paths => shocks.Model.Options.Draws;

    public double Spread(int step) => spread(step);

    public double Centre(int step)
    {
        while (_centres.Count < step)
        {
            double before = _centres.Count == 0 ? _series.Latest : _centres[^1];
            _centres.Add((_series.Persistence * before) + _responses.Expected(_centres.Count + 1));
        }
        return _series.Unscaled(_centres[step - 1]);
    }

    /// <summary>Adds to each path's number how far its rate is from the centre at a step.</summary>
    public void AddDepartures(int step, Span<double> paths)
    {
        while (_departures.Count < step)
            _departures.Add(NextDepartures());
        Kernels.AddScaled(paths, Scale * spread(step), _departures[step - 1]);
    }

    /// <summary>The share of a shock to the series itself, at the first step, that its rate has at a step.</summary>
    public double Carried(int step)
    {
        double carried = 0;
        for (int periods = 0; periods < step; periods++)
        {
            ImpulseResponses.Response? response = periods < ImpulseResponses.Memory ? _responses[periods] : null;
            double now = equation.Column < 0 ? response?.ToOwn ?? 0 : response?.ToRegressors[equation.Column] ?? 0;
            carried = (_series.Persistence * carried) + now;
        }
        return carried;
    }

    /// <summary>The covariance that one period's shocks give to this series' rate and another's, each some periods on.</summary>
    public double Covariance(int periods, SeriesPaths other, int otherPeriods)
    {
        Loading mine = LoadingAfter(periods);
        Loading theirs = other.LoadingAfter(otherPeriods);
        double inSample = Kernels.Dot(mine.ByRow, theirs.ByRow);
        double apart = Kernels.Dot(mine.ByRegressor, theirs.ByRegressor) + (other == this ? mine.Own * theirs.Own : 0);
        return (((1 - shocks.Shrinkage) * inSample) + (shocks.Shrinkage * apart)) / mine.ByRow.Length;
    }

    private static double Length(ReadOnlySpan<double> values) => Math.Sqrt(Kernels.Dot(values, values));

    private double[] NextDepartures()
    {
        int step = _departures.Count + 1;
        double[] departures = new double[Paths];
        _ownShocks.Add(new double[Paths]);
        Own.Next(_ownShocks[^1], departures);
        if (step > 1)
            Kernels.AddScaled(departures, _series.Persistence, _departures[^1]);

        using var scratch = Scratch.Open();
        Span<double> part = scratch.Vector(Paths);
        Kernels.AddScaled(departures, 1, _ownShocks[^1]);
        for (int periods = 1; periods < Math.Min(step, ImpulseResponses.Memory); periods++)
        {
            ImpulseResponses.Response response = _responses[periods];
            Kernels.Combine(shocks.At(step - periods), response.ToRegressors, part);
            Kernels.AddScaled(departures, 1, part);
            Kernels.AddScaled(departures, response.ToOwn, _ownShocks[step - periods - 1]);
        }
        return departures;
    }

    private Loading LoadingAfter(int periods)
    {
        while (_loadings.Count <= periods)
            _loadings.Add(NextLoading());
        return _loadings[periods];
    }

    private Loading NextLoading()
    {
        Matrix sample = shocks.Sample;
        double[] byRow = new double[sample.Columns];
        double[] byRegressor = new double[sample.Rows];
        double own = 0;
        if (_loadings.Count < ImpulseResponses.Memory)
        {
            ImpulseResponses.Response response = _responses[_loadings.Count];
            Kernels.Combine(sample, response.ToRegressors, byRow);
            Kernels.AddScaled(byRow, response.ToOwn, Own.Sample);
            Kernels.Scale(byRow, Scale);
            for (int j = 0; j < byRegressor.Length; j++)
                byRegressor[j] = Scale * response.ToRegressors[j] * Length(sample.Row(j));
            own = Scale * response.ToOwn * Length(Own.Sample);
        }
        if (_loadings is [.., var before])
        {
            Kernels.AddScaled(byRow, _series.Persistence, before.ByRow);
            Kernels.AddScaled(byRegressor, _series.Persistence, before.ByRegressor);
            own += _series.Persistence * before.Own;
        }
        return new Loading(byRow, byRegressor, own);
    }

    /// <summary>The rate's response to the shocks of each row that can be drawn, and to each series' shocks apart.</summary>
    private sealed record Loading(double[] ByRow, double[] ByRegressor, double Own);
}
