namespace Mslp;

/// <summary>
/// The Monday of a day's week, with the seven weeks before it. A plugin may learn what moves slowly there, once for the whole week,
/// and then need look only at the days since. The date alone fixes that Monday, so the estimate does not depend on where a run starts.
/// </summary>
/// <typeparam name="TRequest">The request of the plugin's contract.</typeparam>
public interface IWeekStart<out TRequest>
{
    /// <summary>
    /// What <paramref name="learn"/> gave for the Monday's request; it is called on the first day that asks. The result is null where
    /// the Monday cannot stand for the day, as when a meter is new or the usual network has changed: learn from the whole past then.
    /// </summary>
    /// <param name="learn">It may use nothing of the day that asks. Workers share its result, which must not change.</param>
    /// <typeparam name="T">One type for each plugin.</typeparam>
    T? Learn<T>(Func<TRequest, T?> learn)
        where T : class;
}
