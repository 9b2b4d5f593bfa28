namespace Mslp.Plugins.Topology.States;

/// <summary>The leader's switching, and what its rivals' would do to the voltages.</summary>
internal static class SwitchingState
{
    public static void AddSwitching(this StateBuilder state)
    {
        var model = state.Model;
        var found = model.Configuration.Found;
        state.Changes.AddRange(found);
        foreach (var change in found)
        {
            // Where the meters are sure that the loop is open but not where, the event is sure and its stretch is long.
            var alike = state.Rivals.Select(rival => (rival.Probability, Instead: rival.Hypothesis.Network.Model.Configuration.Found
                .Where(other => other == change || (other.IsOpen == change.IsOpen && !found.Contains(other))).ToList()))
                .Where(rival => rival.Instead.Count > 0).ToList();
            var places = alike.Select(rival => rival.Instead.Contains(change) ? change : rival.Instead[0]).Distinct().ToList();
            var probability = Math.Min(alike.Sum(rival => rival.Probability), 1);
            state.Events.Add(new GridEvent(GridEventKind.Switch, change.Element, change.IsOpen ? "open" : "closed", probability)
            {
                Phases = state.PhasesOf(model.Feeder.Branches.Index().First(branch => branch.Item.Name == change.Element).Index),
                Since = state.SinceOf(change),
                Stretch = places.Count > 1 ? [.. places.Select(place => place.Element)] : [],
            });
        }

        foreach (var rival in state.Rivals.GroupBy(rival => rival.Hypothesis.Network.Model).Where(rival => rival.Key != model))
        {
            var (own, other) = (model.BusVoltsAt(state.Row.Step), rival.Key.BusVoltsAt(state.Row.Step));
            var probability = rival.Sum(each => each.Probability);
            for (var voltage = 0; voltage < own.Length; voltage++)
            {
                var isEitherDead = float.IsNaN(own[voltage]) != float.IsNaN(other[voltage]);
                state.Widen(voltage, isEitherDead ? (probability >= StateBuilder.Unknown ? double.PositiveInfinity : 0)
                    : float.IsNaN(own[voltage]) ? 0 : probability * Math.Pow(own[voltage] - other[voltage], 2));
            }
        }
    }
}
