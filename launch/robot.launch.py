"""The follower alone, for a robot's own computer. Name the robot with robot:=NAME."""

import os
import sys

sys.path.insert(0, os.path.dirname(__file__))
from crackfleet_launch import fleet_launch  # noqa: E402
from crackfleet_launch.arguments import respawn_argument  # noqa: E402
from crackfleet_launch.fleet import end_launch  # noqa: E402


def nodes(fleet):
    return fleet.followers(fleet.settings["robot"], on_exit=end_launch)


def generate_launch_description():
    return fleet_launch(__file__, nodes, [respawn_argument()], is_on_robot=True)
