"""A whole mission in Gazebo, in a world built from the survey: the sample site unless a map is given."""

import json
import os
import shlex
import sys

from ament_index_python.packages import get_package_share_directory
from launch.actions import DeclareLaunchArgument, IncludeLaunchDescription
from launch.launch_description_sources import PythonLaunchDescriptionSource

sys.path.insert(0, os.path.dirname(__file__))
from crackfleet_launch import fleet_launch  # noqa: E402
from crackfleet_launch.fleet import end_launch  # noqa: E402
from crackfleet_launch.package import ask, required  # noqa: E402


def write_world(fleet):
    folder = os.path.join(fleet.settings["output_folder"], "gazebo")
    parameters = [word for name, value in fleet.settings.items() for word in ("-p", f"{name}:={json.dumps(value)}")]
    return ask("gazebo_world", fleet.arguments["gazebo"], folder, "--ros-args", *parameters)


def gazebo(fleet, world):
    launch_file = os.path.join(get_package_share_directory(required("ros_gz_sim")), "launch", "gz_sim.launch.py")
    options = ["-r"] if fleet.is_set("gui") else ["-r", "-s", "--headless-rendering"]
    # gz_sim.launch.py hands its arguments to a shell.
    arguments = {"gz_args": shlex.join([*options, world]), "on_exit_shutdown": "true"}
    return IncludeLaunchDescription(PythonLaunchDescriptionSource(launch_file), launch_arguments=arguments.items())


def bridge(fleet, config_file):
    parameters = [{"config_file": config_file}]
    return fleet.package_node(
        "ros_gz_bridge", "parameter_bridge", parameters=parameters, output="screen", on_exit=end_launch
    )


def world_frame(fleet, transform):
    """A site far from the map's origin is moved to Gazebo's, and this transform moves the odometry back."""
    if not transform:
        return []
    arguments = ["--x", str(transform["x"]), "--y", str(transform["y"])]
    arguments += ["--frame-id", transform["frame"], "--child-frame-id", transform["childFrame"]]
    return [fleet.package_node("tf2_ros", "static_transform_publisher", arguments=arguments)]


def cameras(fleet):
    return [fleet.node("gazebo_camera"), fleet.node("detector", {"robot": fleet.settings["robot_names"]})]


def nodes(fleet):
    if not fleet.use_sim_time:
        raise ValueError("use_sim_time must be true here, as Gazebo stamps its poses by its own clock.")
    written = write_world(fleet)
    return [
        gazebo(fleet, written["world"]),
        bridge(fleet, written["bridge"]),
        *world_frame(fleet, written.get("transform")),
        *([fleet.node("gazebo_gantry")] if written["hasGantries"] else []),
        *(cameras(fleet) if written["hasCameras"] else []),
        fleet.node("planner"),
        *fleet.followers(),
        fleet.node("survey"),
        *fleet.rviz(),
    ]


def generate_launch_description():
    own_arguments = [
        DeclareLaunchArgument(
            "gazebo",
            default_value="fortress" if os.environ.get("ROS_DISTRO") in ("humble", "iron") else "harmonic",
            choices=["harmonic", "fortress"],
            description="The Gazebo that is installed; harmonic serves for later ones too",
        ),
        DeclareLaunchArgument("gui", default_value="true", description="Open Gazebo's window"),
    ]
    return fleet_launch(__file__, nodes, own_arguments, is_simulation=True, real_time_factor="1")
