namespace Mslp.Server.Api;

/// <summary>Ends a request with a status other than that of bad input, and a reason that the sender may see.</summary>
internal sealed class Refusal(int status, string message) : Exception(message)
{
    public int Status { get; } = status;

    public static Refusal NoFeeder(string id) =>
        new(StatusCodes.Status404NotFound, Feeders.FeederId.IsValid(id) ? $"There is no feeder \"{id}\"." : "There is no such feeder.");
}
