using Armar.Studies.Panels;

namespace Armar.Studies.Backtests;

/// <summary>Chooses codes on the first window. A series that starts later is tested on its own first, before which nothing uses it.</summary>
internal static class AutoCodes
{
    /// <summary>The code that reaches furthest back, which stands in until the first window is known.</summary>
    public const int Provisional = 3;

    /// <summary>Replaces the provisional codes.</summary>
    public static void Settle(Dictionary<int, (int Code, CodeSource Source)> codes, Knowledge knowledge, int firstOrigin, int window)
    {
        foreach (int series in codes.Keys.Where(series => codes[series].Source == CodeSource.Auto).ToList())
            codes[series] = (Choose(knowledge, series, firstOrigin, window), CodeSource.Auto);
    }

    private static int Choose(Knowledge knowledge, int series, int firstOrigin, int window)
    {
        for (int origin = firstOrigin; origin < knowledge.Series[series].Levels.Length; origin++)
        {
            int end = origin - knowledge.Lags[series] + 1;
            if (knowledge.At(origin)?[series] is { FirstObserved: >= 0 and int first } known && first + window <= end)
                return TransformChoice.For(known.Levels.AsSpan(end - window, window)).Code;
        }

        return 1;
    }
}
