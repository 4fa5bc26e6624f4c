using Armar.Studies.Documents;

namespace Armar.Studies.Origins.Results;

/// <summary>What a row of quantiles.csv says, after the columns that name the forecast.</summary>
internal readonly record struct QuantileRow(string Measure, double Probability, double Value)
{
    public const string File = "quantiles.csv";

    /// <summary>The measure that is in the target's transformed units.</summary>
    public const string Transformed = "forecast";

    public static Columns<QuantileRow> Columns { get; } =
        new Columns<QuantileRow>()
            .Text("measure", row => row.Measure)
            .Number("probability", row => row.Probability)
            .Number("value", row => row.Value);
}
