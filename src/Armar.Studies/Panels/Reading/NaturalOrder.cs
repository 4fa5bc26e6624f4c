namespace Armar.Studies.Panels.Reading;

/// <summary>Orders names by their characters, but runs of digits by their values, so that H2 precedes H10.</summary>
internal static class NaturalOrder
{
    public static Comparer<string> Comparer { get; } = Comparer<string>.Create((one, other) => Compare(one, other));

    public static int Compare(ReadOnlySpan<char> one, ReadOnlySpan<char> other)
    {
        // The first difference decides, or the run of digits that it lies in.
        int same = one.CommonPrefixLength(other);
        while (same > 0 && char.IsAsciiDigit(one[same - 1]))
            same--;
        one = one[same..];
        other = other[same..];
        int digits = Digits(one);
        int otherDigits = Digits(other);
        if (digits == 0 || otherDigits == 0 || digits == otherDigits)
            return one.SequenceCompareTo(other);

        ReadOnlySpan<char> number = one[..digits].TrimStart('0');
        ReadOnlySpan<char> otherNumber = other[..otherDigits].TrimStart('0');
        int order =
            number.Length != otherNumber.Length
                ? number.Length - otherNumber.Length
                : number.SequenceCompareTo(otherNumber);
        return order != 0 ? order : digits - otherDigits;
    }

    private static int Digits(ReadOnlySpan<char> text)
    {
        int count = 0;
        while (count < text.Length && char.IsAsciiDigit(text[count]))
            count++;
        return count;
    }
}
