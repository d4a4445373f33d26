# One robot, as the planner sees it.
string name

# unseen (no pose yet), standing, working, holding (giving way), stale (its poses are overdue) or done.
# It is refilling or charging while it waits at the depot, and curing while it waits for a wet bead in its way.
# It is stalled when it is told to drive and does not move, and unfit when it cannot be driven as planned.
# It is stopped by an emergency or protective stop, held or withdrawn by the operator, and kept_out inside a keep-out.
# A robot that is silent, stuck or straying has been made an obstacle, and its work shared out.
# Its entry on /diagnostics says why it stands.
string condition

uint8 mode                    # One of TaskMode's
geometry_msgs/Point position  # NaN while unseen
string waiting_for            # The robot that it gives way to, while holding
float64 progress              # Metres along its path
float64 path_length           # Metres
float64 off_track             # Metres from its path
float64 pose_age              # Seconds; infinite while unseen
uint32 dropped_poses          # NaN, late or out of order
