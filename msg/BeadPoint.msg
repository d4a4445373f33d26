# Where the open nozzle was at one moment, in the map frame.
float64 x
float64 y
float64 stamp  # Seconds on the ROS clock
bool begins    # The valve opened here
