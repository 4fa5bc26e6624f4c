namespace Armar.Studies;

/// <summary>A file or setting cannot be used. The message names the place and the cure.</summary>
public sealed class InputException : Exception
{
    internal InputException(string message)
        : base(message) { }
}
