# What one robot's gantry is to do, sent at the control rate. When it stops coming, shut the valve and stand still.
# On nozzle_state, a gantry tells the same of itself: where the nozzle was at the header's time, and whether it was open.
std_msgs/Header header
float64 x       # Metres forward of the robot's centre at which the nozzle should be now
float64 y       # Metres to the left
float64 x_rate  # Metres a second, until the next command
float64 y_rate
bool open       # The valve
