namespace Armar.Studies.Panels.Reading;

/// <summary>Which way a table's dates run.</summary>
public enum DatesRun
{
    /// <summary>It follows from the table as a whole.</summary>
    Auto,

    /// <summary>Each row has a date.</summary>
    Down,

    /// <summary>Each column has a date.</summary>
    Across,
}
