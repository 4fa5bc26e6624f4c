namespace Armar.Numerics.Univariate;

/// <summary>A fitted form of exponential smoothing, with its states after the last value.</summary>
/// <param name="Form">The form.</param>
/// <param name="Pattern">The season's effects from the next period on.</param>
internal sealed record EtsFit(EtsForm Form, double[] Pattern)
{
    public required double Alpha { get; init; }

    public required double Beta { get; init; }

    public required double Gamma { get; init; }

    public required double Phi { get; init; }

    public required double Rho { get; init; }

    /// <summary>The last one-step error.</summary>
    public required double Error { get; init; }

    public required double Level { get; init; }

    public required double Slope { get; init; }

    /// <summary>Of the one-step shocks, which are shares of the forecast if errors are relative.</summary>
    public required double Variance { get; init; }

    private bool Multiplies => Form.Season == EtsSeason.Multiplicative;

    /// <summary>The spreads are exact for additive errors, and leave out the products of relative ones.</summary>
    public void Forecast(Span<double> points, Span<double> spreads)
    {
        Period[] path = PathWithoutShocks(points.Length);

        // How far a surprise of one moves the trend, from the period after it on.
        double[] lasting = new double[points.Length];
        double slopes = 0;
        for (int h = 0; h < points.Length; h++)
        {
            slopes = Phi * (1 + slopes);
            lasting[h] = Alpha + (slopes * Beta);

            // This period's response to a shock in itself, and then in each earlier period.
            double response = path[h].Scale;
            double squares = response * response;
            for (int earlier = h - 1; earlier >= 0; earlier--)
            {
                double ofTrend = lasting[h - earlier - 1];
                double ofSeason = (h - earlier) % Pattern.Length == 0 ? Gamma : 0;
                response *= Rho;
                response += Multiplies
                    ? path[h].Effect * ((ofTrend * path[earlier].Trend) + (ofSeason * path[h].Trend))
                    : (ofTrend + ofSeason) * path[earlier].Scale;
                squares += response * response;
            }

            points[h] = path[h].Value;
            spreads[h] = Math.Sqrt(Variance * squares);
        }
    }

    private Period[] PathWithoutShocks(int horizon)
    {
        var path = new Period[horizon];
        double[] pattern = [.. Pattern];
        (double level, double slope, double error) = (Level, Slope, Error);
        for (int h = 0; h < horizon; h++)
        {
            ref double effect = ref pattern[h % pattern.Length];
            slope *= Phi;
            level += slope;
            error *= Rho;
            double expected = Multiplies ? level * effect : level + effect;
            double scale = Form.HasRelativeErrors ? expected : 1;
            path[h] = new Period(expected + (error * scale), level, effect, scale);

            double surprise = error * (Multiplies ? level : scale);
            level += Alpha * surprise;
            slope += Beta * surprise;
            effect += Gamma * (Multiplies ? error * effect : surprise);
        }

        return path;
    }

    /// <summary>A period's value, its trend and seasonal effect, and the size that an error of one has in it.</summary>
    private readonly record struct Period(double Value, double Trend, double Effect, double Scale);
}
