using Armar.Numerics.Processes;
using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace Armar.Numerics.Tests.Processes;

public class SpuriousCorrelationTests
{
    [Theory]
    [InlineData(100, 0.6, 0.6)]
    [InlineData(50, 0.9, 0.9)]
    [InlineData(250, 0.95, -0.95)]
    [InlineData(5000, 0.2, 0.99)]
    public void The_density_integrates_to_one_and_to_its_tail_probability(int periods, double first, double second)
    {
        var law = new SpuriousCorrelation(periods, first, second);

        Assert.Equal(1, 2 * GaussLegendreRule.Integrate(law.Density, 0, 1, 1024), 1e-8);
        Assert.Equal(law.TailProbability(-0.05), 2 * GaussLegendreRule.Integrate(law.Density, 0.05, 1, 1024), 1e-8);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(100)]
    public void Without_persistence_it_is_the_classical_density(int periods) =>
        Assert.All(new[] { -0.9, -0.2, 0, 0.4 }, r =>
            Assert.Equal(
                Math.Pow(1 - (r * r), (periods - 4) / 2.0) / SpecialFunctions.Beta(0.5, (periods - 2) / 2.0),
                new SpuriousCorrelation(periods, 0, 0).Density(r),
                1e-10
            )
        );

    [Fact]
    public void It_is_the_propositions_formula_term_by_term()
    {
        const double First = 0.5,
            Second = 0.8,
            Product = First * Second,
            R = 0.25;
        double terms = Math.Round(59 - ((1 - (Product * Product)) / Math.Pow(1 - Product, 2)));
        double xi =
            (3 * terms)
            - (terms * terms)
            + (2 * Enumerable.Range(1, (int)terms - 1).Sum(t => (terms - t) * (1 + (2 * Math.Pow(Second, 2 * t)))));
        double k = terms * terms / xi,
            a = 2 * terms * (1 - (Product * Product));
        double expected =
            SpecialFunctions.Gamma(k + 0.5)
            * (1 - Product)
            * Math.Sqrt(xi)
            / (SpecialFunctions.Gamma(k) * Math.Sqrt(Math.PI))
            * Math.Pow(1 - (R * R), k - 1)
            * Math.Pow(a, k)
            / Math.Pow(((1 - (R * R)) * a) + (R * R * xi * Math.Pow(1 - Product, 2)), k + 0.5);

        Assert.Equal(expected, new SpuriousCorrelation(60, First, Second).Density(R), 1e-10);
    }

    [Theory]
    [InlineData(100, 1, 0.5)]
    [InlineData(100, double.NaN, 0.5)]
    [InlineData(20, 0.95, 0.95)]
    public void It_is_refused_where_it_does_not_exist(int periods, double first, double second) =>
        Assert.Throws<ArgumentException>(() => new SpuriousCorrelation(periods, first, second));
}
