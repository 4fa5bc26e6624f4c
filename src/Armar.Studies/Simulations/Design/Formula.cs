using System.Text.RegularExpressions;

namespace Armar.Studies.Simulations.Design;

/// <summary>Sums of products and quotients of numbers and variables, such as <c>0.8 - 0.4 * factor</c>.</summary>
internal static partial class Formula
{
    private const string Name = "[A-Za-z][A-Za-z0-9_]*";

    public static bool IsName(string text) => OnlyName().IsMatch(text);

    /// <summary>Null if the text is no formula.</summary>
    public static double? Evaluate(string text, Func<string, double> variable)
    {
        (double sum, double term, int read) = (0, 0, 0);
        foreach (Match step in Step().Matches(text))
        {
            string sign = step.Groups["sign"].Value,
                product = step.Groups["product"].Value,
                operand = step.Groups["operand"].Value;
            if (read == 0 ? product.Length > 0 : sign.Length + product.Length == 0)
                return null;
            double value =
                (sign == "-" ? -1 : 1)
                * (IsName(operand) ? variable(operand) : Scenario.AsNumber(operand) ?? double.NaN);
            (sum, term) = product switch
            {
                "*" => (sum, term * value),
                "/" => (sum, term / value),
                _ => (sum + term, value),
            };
            read += step.Length;
        }

        return read > 0 && read == text.Length ? sum + term : null;
    }

    [GeneratedRegex($@"^{Name}\z")]
    private static partial Regex OnlyName();

    [GeneratedRegex(
        $@"\G(?>\s*)(?<product>[*/]?)(?>\s*)(?<sign>[-+]?)(?>\s*)(?<operand>{Name}|([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?)"
    )]
    private static partial Regex Step();
}
