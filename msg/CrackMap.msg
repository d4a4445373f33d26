# A survey as vectors. As a robot's detections, only the header and the cracks count.
std_msgs/Header header

Polyline[] decks      # The outline of each part of the deck, in either winding; it need not be closed
Polyline[] obstacles  # The outline of each hole in the deck, and of each thing that stands on it
Polyline[] cracks     # The centre line of each crack; a single point is a spot to fill
