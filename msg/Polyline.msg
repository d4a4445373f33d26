# Points in order, in metres; z is ignored. Unlike geometry_msgs/Polygon, it is precise enough for map coordinates.
geometry_msgs/Point[] points
