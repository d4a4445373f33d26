"""The planner for real robots. Nothing moves until ~/start is called."""

import os
import sys

from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument, OpaqueFunction

sys.path.insert(0, os.path.dirname(__file__))
import crackfleet_launch as fleet  # noqa: E402


def nodes(context):
    time = {"use_sim_time": fleet.is_set(context, "use_sim_time")}
    return [
        fleet.planner(context, **time),
        *(fleet.followers(context, **time) if fleet.is_set(context, "followers") else []),
        *([fleet.survey(context, **time)] if fleet.settings_of(context)["map"] else []),
        *fleet.rviz(context, **time),
    ]


def generate_launch_description():
    return LaunchDescription(
        [
            *fleet.common_arguments(),
            DeclareLaunchArgument(
                "followers",
                default_value="true",
                description="Run the followers here; false when each robot runs its own",
            ),
            DeclareLaunchArgument("use_sim_time", default_value="false", description="Take the time from /clock"),
            OpaqueFunction(function=nodes),
        ]
    )
