using EdgeController.Community.Coordination;
using EdgeController.Control.Calendar;
using EdgeController.Service;

namespace EdgeController.Web;

/// <summary>What one server shows: a home, a community, or in the demo both.</summary>
internal sealed record Shown(IReadOnlyList<RunningHome> Homes, ShownCommunity? Community = null);

internal sealed record ShownCommunity(Coordinator Coordinator, LocalZone Timezone);
