namespace Mslp.Server.Estimation;

/// <summary>Finds a feeder's worker, in this process or in the cluster.</summary>
internal interface IFeederDispatch
{
    /// <summary>Whether this server is the one to look after the feeder.</summary>
    bool IsHere(string feeder);

    /// <summary>Has the worker look for what is owed. It neither waits nor fails.</summary>
    /// <param name="hasNews">False for a mere reminder of what the store has shown for a while.</param>
    void Wake(string feeder, bool hasNews = true);
}
