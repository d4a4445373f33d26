# A corner of a stroke, in the map frame.
float64 x
float64 y
float64 along  # Metres along the path at which the plan has the robot when the nozzle is here
bool begins    # The valve opens here. It shuts at the point before, and at the last
