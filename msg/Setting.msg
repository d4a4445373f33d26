# One setting of a node.
string name
string value  # A number is in metres and seconds, with no unit written
