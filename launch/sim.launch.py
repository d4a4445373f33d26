"""A whole mission with simulated robots, on the sample site unless a map is given."""

import os
import sys

from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument, OpaqueFunction, Shutdown

sys.path.insert(0, os.path.dirname(__file__))
import crackfleet_launch as fleet  # noqa: E402


def nodes(context):
    shared = {
        "use_sim_time": True,
        "map": fleet.settings_of(context)["map"] or fleet.shared_file("config", "sample-site.geojson"),
    }
    speed = {"real_time_factor": fleet.argument(context, "real_time_factor")}
    return [
        fleet.planner(context, resume=False, **shared),
        *fleet.followers(context, **shared),
        fleet.node(context, "simulator", {**shared, **speed}, on_exit=Shutdown()),
        fleet.survey(context, **shared),
        *fleet.rviz(context, use_sim_time=True),
    ]


def generate_launch_description():
    return LaunchDescription(
        [
            *fleet.common_arguments(**fleet.simulation_defaults()),
            DeclareLaunchArgument("real_time_factor", default_value="4", description="How much faster than real time"),
            OpaqueFunction(function=fleet.keep_to_this_machine),
            OpaqueFunction(function=nodes),
        ]
    )
