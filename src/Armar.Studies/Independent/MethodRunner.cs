using Armar.Numerics.Univariate;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Kinds;

namespace Armar.Studies.Independent;

/// <summary>Gives every method's forecasts from some origins. Thread-safe.</summary>
/// <param name="design">The study.</param>
/// <param name="probabilities">Those of the quantiles that follow each point.</param>
internal sealed class MethodRunner(IndependentDesign design, double[] probabilities)
{
    /// <summary>Bounds the windows that are held at once, and still gives a user's method long batches.</summary>
    private const int MostValuesTogether = 1 << 20;

    private static readonly AutoModel Auto = new();

    private readonly ModelForecasts _models = new(design, probabilities);
    private readonly double[] _multiples = Array.ConvertAll(probabilities, Auto.Multiple);

    /// <summary>In the order of the design's methods.</summary>
    public Answers[] Run(SeriesOrigin[] origins)
    {
        Dictionary<Method, Answers> answers = [];
        Dictionary<(SeriesModel, int?, string), Answers> byModel = [];
        foreach (Method method in design.Methods)
        {
            answers[method] = method.Combination is var (pooling, members)
                ? Answers.Pooled(pooling, [.. members.Select(member => answers[member])])
                : Forecast(method).AtLeast(method.Floor);
        }

        return Array.ConvertAll(design.Methods, method => answers[method]);

        Answers Forecast(Method method)
        {
            int? window = design.WindowOf(method);
            int[] excluded = design.ExcludedFor(method);
            SeriesOrigin[] seen = Array.ConvertAll(origins, origin => origin.Within(window));
            SeriesModel model = (method.Forecaster as SeriesForecaster)?.Model ?? Auto;
            Answers modelled = byModel.GetOrAdd((model, window, string.Join(',', excluded)), _ =>
                _models.Of(model, seen, [.. design.Columns.Known.Except(excluded)])
            );
            return method.Forecaster is SeriesForecaster ? modelled : Regress(method, seen, excluded, modelled);
        }
    }

    /// <summary>Where the method cannot forecast, auto's forecast stands in.</summary>
    private Answers Regress(Method method, SeriesOrigin[] origins, int[] excluded, Answers auto)
    {
        var answers = new Answers(origins.Length, design.Horizons.Length, 1 + probabilities.Length);
        int firstRow = method.Needs.FirstRow == 0 ? 0 : Math.Max(design.MethodSettings.FirstRow, method.Needs.FirstRow);
        List<(int Origin, int Horizon, ForecastProblem Problem)> posed = [];
        long values = 0;
        for (int origin = 0; origin < origins.Length; origin++)
        {
            var problems = new SeriesProblems(origins[origin], design, excluded, firstRow);
            for (int horizon = 0; horizon < design.Horizons.Length; horizon++)
            {
                if (problems.At(design.Horizons[horizon]) is { } problem)
                    posed.Add((origin, horizon, problem));
                else
                    StandIn(origin, horizon, Answers.TooShort);
            }

            values += (long)origins[origin].Length * design.Horizons.Length * design.Columns.Names.Length;
            if (values >= MostValuesTogether || origin == origins.Length - 1)
                SolvePosed();
        }

        return answers;

        void SolvePosed()
        {
            MethodForecast[] forecasts = Solve(method.Forecaster, posed.ConvertAll(one => one.Problem));
            foreach (((int origin, int horizon, _), MethodForecast forecast) in posed.Zip(forecasts))
            {
                if (forecast.Failure is { } failure)
                    StandIn(origin, horizon, failure);
                else
                    Write(forecast, auto[origin, horizon], _models.FloorOf(origins[origin]), answers[origin, horizon]);
            }

            posed.Clear();
            values = 0;
        }

        void StandIn(int origin, int horizon, string note)
        {
            auto[origin, horizon].CopyTo(answers[origin, horizon]);
            answers.Note(origin, horizon, note);
        }
    }

    private static MethodForecast[] Solve(Forecaster forecaster, List<ForecastProblem> problems) =>
        forecaster is IFittedMethod fitted
            ? fitted.ForecastAll(problems)
            : [.. problems.Select(problem => problem.Solve(forecaster))];

    /// <summary>
    /// A quantile that the method does not give comes from auto's. If auto's point is the outcome's mean, the method's
    /// mean squared error is auto's plus the square of the gap between their points.
    /// </summary>
    private void Write(MethodForecast forecast, ReadOnlySpan<double> auto, double floor, Span<double> numbers)
    {
        numbers[0] = forecast.Value;
        double gap = forecast.Value - auto[0];
        for (int k = 0; k < probabilities.Length; k++)
        {
            double own = forecast.Distribution?.Quantile(probabilities[k]) ?? double.NaN;
            (double autos, double gaps) = (auto[k + 1] - auto[0], _multiples[k] * gap);
            double reach = Math.CopySign(Math.Sqrt((autos * autos) + (gaps * gaps)), _multiples[k]);
            numbers[k + 1] = double.IsNaN(own) ? forecast.Value + reach : own;
        }

        if (forecast.Interval is var (lower, upper))
            (numbers[1], numbers[2]) = (lower, upper);
        foreach (ref double number in numbers)
            number = Math.Max(floor, number);
    }
}
