# How much of one robot's sealing the planner has on record. A follower that is restarted goes on from here.
uint32 id      # Of the Strokes
float64 done   # The number of their points that are passed, and the share of the way to the next
float64 stamp  # Of the latest BeadPoint; 0 for none
