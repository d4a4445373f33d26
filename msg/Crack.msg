# One crack, with what is known of it.
string id      # The survey's own name for it; empty for none
float64 width  # Metres; 0 where it is not known
Polyline line  # Its centre line; a single point is a spot to fill
