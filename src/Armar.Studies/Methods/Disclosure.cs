namespace Armar.Studies.Methods;

/// <summary>How much a forecast says of the predictors behind it.</summary>
internal enum Disclosure
{
    /// <summary>Its terms are all that it used.</summary>
    Terms,

    /// <summary>It names those that it used, and has no coefficients.</summary>
    Selection,
    Nothing,
}
