# As CrackMap, with each crack's id and width. As a robot's detections, only the header and the cracks count.
std_msgs/Header header

Polyline[] decks
Polyline[] obstacles
Polyline[] no_seal  # Joints and markings, which are driven over and never sealed. A closed line stands for its inside
Crack[] cracks
