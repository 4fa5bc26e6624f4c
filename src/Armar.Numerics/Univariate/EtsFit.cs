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

    public required double Level { get; init; }

    public required double Slope { get; init; }

    /// <summary>Of the one-step errors, which are shares of the forecast if they are relative.</summary>
    public required double Variance { get; init; }

    /// <summary>The spreads are exact for additive errors, and leave out the products of relative ones.</summary>
    public void Forecast(Span<double> points, Span<double> spreads)
    {
        bool multiplies = Form.Season == EtsSeason.Multiplicative;
        double[] trend = new double[points.Length];
        double[] effects = new double[points.Length];

        // How far a unit of surprise has moved the trend, by the number of periods after it less one.
        double[] lasting = new double[points.Length];
        double damping = 1;
        double slopes = 0;
        for (int h = 0; h < points.Length; h++)
        {
            damping *= Phi;
            slopes += damping;
            trend[h] = Level + (slopes * Slope);
            lasting[h] = Alpha + (slopes * Beta);
            effects[h] = Pattern[h % Pattern.Length];
            points[h] = multiplies ? trend[h] * effects[h] : trend[h] + effects[h];

            double squares = Form.HasRelativeErrors ? points[h] * points[h] : 1;
            for (int earlier = 0; earlier < h; earlier++)
            {
                double ofTrend = lasting[h - earlier - 1];
                double ofSeason = (h - earlier) % Pattern.Length == 0 ? Gamma : 0;
                double response = multiplies
                    ? effects[h] * ((ofTrend * trend[earlier]) + (ofSeason * trend[h]))
                    : (ofTrend + ofSeason) * (Form.HasRelativeErrors ? points[earlier] : 1);
                squares += response * response;
            }

            spreads[h] = Math.Sqrt(Variance * squares);
        }
    }
}
