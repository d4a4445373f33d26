# The mission as a whole.
std_msgs/Header header

# waiting (for a survey), planning, ready (for start), running or paused.
# A mission ends complete, incomplete (work within reach is left) or aborted.
string state

bool replanning       # A new plan is needed or being made; the fleet may drive on meanwhile
string problem        # What keeps the mission from going on; empty when nothing does
string survey_error   # Why the latest survey or obstacle map was refused; empty when it was taken
float64 progress      # From 0 to 1
float64 time_left     # Seconds
uint32 crack_points
uint32 filled_points
uint32 replans
uint32 unreachable    # Places that no robot can serve; plan.json lists them
RobotStatus[] robots
