using System.Text.RegularExpressions;

namespace Armar.Studies.Simulations.Design;

/// <summary>Sums of products and quotients of numbers and variables, such as <c>0.8 - 0.4 * factor</c>.</summary>
internal static partial class Formula
{
    private const string Name = "[A-Za-z][A-Za-z0-9_]*";
    private const string Number = @"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?";

    public static bool IsName(string text) => OnlyName().IsMatch(text);

    /// <summary>Null if the text is no formula.</summary>
    public static double? Evaluate(string text, Func<string, double> variable)
    {
        double sum = 0;
        double term = 0;
        int read = 0;
        foreach (Match step in Step().Matches(text))
        {
            string sign = step.Groups["sign"].Value;
            string product = step.Groups["product"].Value;
            string operand = step.Groups["operand"].Value;
            bool isJoinedRightly = read == 0 ? product.Length == 0 : sign.Length + product.Length > 0;
            if (!isJoinedRightly)
                return null;
            double size = IsName(operand) ? variable(operand) : Scenario.AsNumber(operand) ?? double.NaN;
            double value = sign == "-" ? -size : size;
            if (product.Length == 0)
                sum += term;
            term = product switch
            {
                "*" => term * value,
                "/" => term / value,
                _ => value,
            };
            read += step.Length;
        }

        return read > 0 && read == text.Length ? sum + term : null;
    }

    [GeneratedRegex($@"^{Name}\z")]
    private static partial Regex OnlyName();

    [GeneratedRegex($@"\G(?>\s*)(?<product>[*/]?)(?>\s*)(?<sign>[-+]?)(?>\s*)(?<operand>{Name}|{Number})")]
    private static partial Regex Step();
}
