# What one robot's nozzle has done. Places are in the map frame.
std_msgs/Header header
uint32 id                   # Of the Strokes that are being laid; 0 for none
float64 done                # As in StrokeMark
geometry_msgs/Point nozzle  # Where it is now
bool open
BeadPoint[] bead            # Where it was aimed while open, oldest first. A point is repeated until StrokeMark has passed it
