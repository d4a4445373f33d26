# What one robot is to do now. It is sent on every change and as a heartbeat: when it stops coming, act as on IDLE.
uint8 IDLE=0     # Stand still, nozzle shut
uint8 EXPLORE=1  # Follow the path, nozzle shut
uint8 FILL=2     # Follow the path, nozzle open

std_msgs/Header header
uint8 mode

# A robot may heed the mode alone. With the fields below it can also brake smoothly for a hold.
uint32 path_id              # A hash of the path that they refer to; 0 when they are not set
float64 progress            # Metres along the path at which the robot was last seen
float64 permitted_distance  # Metres along the path at which it must stop, unless a later message lets it go on
float64 speed_limit         # Metres a second, all the way to permitted_distance
bool transit                # The robot is on its way to its route, or home
