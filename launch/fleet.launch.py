"""The planner for real robots. Nothing moves until ~/start is called."""

import os
import sys

from launch.actions import DeclareLaunchArgument

sys.path.insert(0, os.path.dirname(__file__))
from crackfleet_launch import fleet_launch  # noqa: E402
from crackfleet_launch.arguments import respawn_argument  # noqa: E402


def nodes(fleet):
    return [
        fleet.node("planner"),
        *(fleet.followers() if fleet.is_set("followers") else []),
        *([fleet.node("survey")] if fleet.settings["map"] else []),
        *fleet.rviz(),
    ]


def generate_launch_description():
    followers = DeclareLaunchArgument(
        "followers", default_value="true", description="Run the followers here; false when each robot runs its own"
    )
    return fleet_launch(__file__, nodes, [followers, respawn_argument()])
