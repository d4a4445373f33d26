# The strokes of one robot's path, as one list of points in the order in which the nozzle passes them.
std_msgs/Header header
uint32 id       # Never 0, and new with each path. One more than the last says that the first points are from those
uint32 path_id  # As in TaskMode
StrokePoint[] points
