using System.Globalization;
using System.Text;

namespace Armar.Node.Tests.Independent;

/// <summary>Monthly sales that fall with a price and rise with a promotion, both of which are known ahead.</summary>
internal static class Sales
{
    public const double Noise = 2;

    /// <param name="keys">How many products.</param>
    /// <param name="length">Each one's months of sales.</param>
    /// <param name="ahead">The further months that have only a price and a promotion.</param>
    /// <param name="change">Gives the sales that are written, from a month's number and its true sales.</param>
    public static string Csv(int keys, Func<int, int> length, int ahead = 0, Func<int, double, double> change = null)
    {
        var text = new StringBuilder("unique_id,ds,y,price,promo\n");
        for (int key = 0; key < keys; key++)
        {
            var random = new Random(key);
            for (int t = 0; t < length(key) + ahead; t++)
            {
                DateTime date = new DateTime(2010, 1, 1).AddMonths((key % 5) + t);
                (double price, int promo) = (10 + Normal(random), random.Next(5) == 0 ? 1 : 0);
                double sales =
                    100
                    + key
                    + (5 * Math.Sin(date.Month * Math.PI / 6))
                    - (5 * price)
                    + (15 * promo)
                    + (Noise * Normal(random));
                sales = t < length(key) ? change?.Invoke(t, sales) ?? sales : double.NaN;
                string cell = double.IsNaN(sales) ? "" : sales.ToString("F3", CultureInfo.InvariantCulture);
                text.Append(CultureInfo.InvariantCulture, $"s{key},{date:yyyy-MM-dd},{cell},{price:F3},{promo}\n");
            }
        }

        return text.ToString();
    }

    private static double Normal(Random random) => Enumerable.Range(0, 12).Sum(_ => random.NextDouble()) - 6;
}
