"""A whole mission with simulated robots, on the sample site unless a map is given."""

import os
import sys

sys.path.insert(0, os.path.dirname(__file__))
from crackfleet_launch import fleet_launch  # noqa: E402


def nodes(fleet):
    return [fleet.node("planner"), *fleet.followers(), fleet.node("simulator"), fleet.node("survey"), *fleet.rviz()]


def generate_launch_description():
    return fleet_launch(__file__, nodes, is_simulation=True, real_time_factor="4")
