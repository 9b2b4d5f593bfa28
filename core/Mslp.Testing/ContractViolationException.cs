namespace Mslp.Testing;

/// <summary>A plugin broke its contract. Any test framework shows this as a failed test.</summary>
public sealed class ContractViolationException : Exception
{
    internal ContractViolationException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
