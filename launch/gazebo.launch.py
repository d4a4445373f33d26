"""A whole mission in Gazebo, in a world built from the survey: the sample site unless a map is given."""

import os
import shlex
import sys

from ament_index_python.packages import PackageNotFoundError, get_package_share_directory
from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument, IncludeLaunchDescription, OpaqueFunction, Shutdown
from launch.launch_description_sources import PythonLaunchDescriptionSource
from launch_ros.actions import Node

sys.path.insert(0, os.path.dirname(__file__))
import crackfleet_launch as fleet  # noqa: E402


def gazebo_launch_file():
    try:
        return os.path.join(get_package_share_directory("ros_gz_sim"), "launch", "gz_sim.launch.py")
    except PackageNotFoundError:
        distro = os.environ.get("ROS_DISTRO", "<distro>")
        raise RuntimeError(f"Gazebo's ROS packages are missing: apt install ros-{distro}-ros-gz") from None


def gazebo(context, launch_file, world):
    options = ["-r"] if fleet.is_set(context, "gui") else ["-r", "-s"]
    # gz_sim.launch.py hands its arguments to a shell.
    arguments = {"gz_args": shlex.join([*options, world]), "on_exit_shutdown": "true"}
    return IncludeLaunchDescription(PythonLaunchDescriptionSource(launch_file), launch_arguments=arguments.items())


def bridge(context, config_file):
    return Node(
        package="ros_gz_bridge",
        executable="parameter_bridge",
        namespace=fleet.argument(context, "namespace") or None,
        parameters=[{"config_file": config_file}],
        output="screen",
        on_exit=Shutdown(),
    )


def world_frame(transform):
    """A site far from the map's origin is moved to Gazebo's, and this transform moves the odometry back."""
    if not transform:
        return []
    arguments = ["--x", str(transform["x"]), "--y", str(transform["y"])]
    arguments += ["--frame-id", transform["frame"], "--child-frame-id", transform["childFrame"]]
    return [Node(package="tf2_ros", executable="static_transform_publisher", arguments=arguments)]


def nodes(context):
    launch_file = gazebo_launch_file()
    settings = fleet.settings_of(context)
    survey = settings["map"] or fleet.shared_file("config", "sample-site.geojson")
    written = fleet.ask(
        context,
        "gazebo_world",
        fleet.argument(context, "gazebo"),
        os.path.join(settings["output_folder"], "gazebo"),
        map=survey,
        real_time_factor=fleet.argument(context, "real_time_factor"),
    )
    shared = {"use_sim_time": True, "map": survey}
    return [
        gazebo(context, launch_file, written["world"]),
        bridge(context, written["bridge"]),
        *world_frame(written.get("transform")),
        fleet.planner(context, resume=False, **shared),
        *fleet.followers(context, **shared),
        fleet.survey(context, **shared),
        *fleet.rviz(context, use_sim_time=True),
    ]


def generate_launch_description():
    return LaunchDescription(
        [
            *fleet.common_arguments(**fleet.simulation_defaults()),
            DeclareLaunchArgument(
                "gazebo",
                default_value="fortress" if os.environ.get("ROS_DISTRO") in ("humble", "iron") else "harmonic",
                choices=["harmonic", "fortress"],
                description="The Gazebo that is installed; harmonic serves for later ones too",
            ),
            DeclareLaunchArgument("gui", default_value="true", description="Open Gazebo's window"),
            DeclareLaunchArgument("real_time_factor", default_value="1", description="How much faster than real time"),
            OpaqueFunction(function=fleet.keep_to_this_machine),
            OpaqueFunction(function=nodes),
        ]
    )
