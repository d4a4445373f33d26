# What one robot's follower says of itself, on every change and four times a second.
std_msgs/Header header

# Why it keeps the robot still whatever the task mode says: emergency_stop, protective_stop, carried or bumped.
# Otherwise empty.
string halt

bool base_listening  # Whether a base subscribes to cmd_vel, with the type that is sent
Setting[] settings   # Those that a plan relies on. The planner holds each against its own
