"""What the launch files share: their arguments, and the nodes of a mission."""

import functools
import json
import os
import subprocess

from ament_index_python.packages import get_package_prefix, get_package_share_directory
from launch.actions import DeclareLaunchArgument, LogInfo, SetEnvironmentVariable, Shutdown, UnsetEnvironmentVariable
from launch.substitutions import LaunchConfiguration
from launch_ros.actions import Node

# Arguments that set the parameter of the same name. One that is left empty leaves it to the settings file.
SETTINGS = {
    "map": "A survey to publish: a mask, a map server YAML, GeoJSON or CSV",
    "resolution": "Metres a pixel, for a mask that does not say",
    "robots": "Number of robots, named robot_1, robot_2, ...",
    "robot_names": "The robots' names, separated by commas",
    "effort": "How long to search: quick, normal or best",
    "auto_start": "Start as soon as a plan stands",
    "output_folder": "Where the journal, plan and report go",
    "stamped_cmd_vel": "Send cmd_vel as TwistStamped",
}

# Under ROS_AUTOMATIC_DISCOVERY_RANGE=LOCALHOST only 32 processes find each other, and each takes 90 MB.
MOST_FOLLOWER_PROCESSES = 8

_domain_holders = []


def shared_file(*parts):
    return os.path.join(get_package_share_directory("crackfleet"), *parts)


def common_arguments(**defaults):
    """Declares the arguments that every launch file takes, with `defaults` in place of the usual ones."""
    defaults = {"config": shared_file("config", "crackfleet.yaml"), "rviz": "false", **defaults}
    descriptions = {
        "config": "The settings file",
        "namespace": "A namespace for the whole fleet",
        "rviz": "Open RViz on the mission",
        **SETTINGS,
    }
    return [
        DeclareLaunchArgument(name, default_value=defaults.get(name, ""), description=description)
        for name, description in descriptions.items()
    ]


def simulation_defaults():
    """A simulation starts by itself, and keeps away from the journal of a real mission."""
    ros_home = os.environ.get("ROS_HOME") or os.path.expanduser("~/.ros")
    return {"auto_start": "true", "output_folder": os.path.join(ros_home, "crackfleet-simulation")}


def keep_to_this_machine(context):
    """Keeps a simulation's commands from real robots of the same names, as `npm start` does, or else refuses."""
    pipe = subprocess.PIPE
    # It holds the domain that it has claimed for as long as this process keeps its input open.
    holder = subprocess.Popen(
        [_executable("isolation")], env=dict(context.environment), stdin=pipe, stdout=pipe, stderr=pipe, text=True
    )
    _domain_holders.append(holder)
    answer = holder.stdout.readline()
    if not answer:
        raise RuntimeError(holder.stderr.read().strip())
    changes = json.loads(answer)
    actions = [
        UnsetEnvironmentVariable(name) if value is None else SetEnvironmentVariable(name, value)
        for name, value in changes.items()
    ]
    joining = " ".join(
        [f"-u {name}" for name, value in changes.items() if value is None]
        + [f"{name}={value}" for name, value in changes.items() if value and name.startswith(("ROS_", "RMW_"))]
    )
    return [*actions, LogInfo(msg=f"The simulation keeps to this machine. To reach it: env {joining} ros2 ...")]


def _executable(name):
    return os.path.join(get_package_prefix("crackfleet"), "lib", "crackfleet", name)


def argument(context, name):
    return LaunchConfiguration(name).perform(context)


def is_set(context, name):
    value = argument(context, name).lower()
    if value not in ("true", "false", "1", "0"):
        raise ValueError(f"{name} is '{value}', but must be true or false.")
    return value in ("true", "1")


def parameters_of(context, **overrides):
    """The settings file, then the launch arguments, then `overrides`, as a node's `parameters`."""
    return [_settings_file(context), _given(context, overrides)]


def _settings_file(context):
    path = os.path.abspath(os.path.expanduser(argument(context, "config")))
    # launch_ros would only warn, and the fleet would drive on default settings.
    if not os.path.isfile(path):
        raise FileNotFoundError(f"The settings file {path} does not exist.")
    return path


def _given(context, overrides):
    given = {name: argument(context, name) for name in SETTINGS if argument(context, name)}
    # launch_ros moves the values into a temporary file, against whose folder a relative path would be read.
    for name in {"map", "output_folder"} & given.keys():
        given[name] = os.path.abspath(os.path.expanduser(given[name]))
    return {**given, **overrides}


def ask(context, executable, *arguments, **overrides):
    """Runs one of the package's executables with the nodes' parameters, and returns the JSON that it prints."""
    command = [_executable(executable), *arguments]
    command += ["--ros-args", "-r", "__ns:=/" + argument(context, "namespace").strip("/")]
    command += ["--params-file", _settings_file(context)]
    for name, value in _given(context, overrides).items():
        command += ["-p", f"{name}:={json.dumps(value)}"]
    return _answer_of(tuple(command))


@functools.lru_cache
def _answer_of(command):
    answer = subprocess.run(command, capture_output=True, text=True, check=False)
    if answer.returncode != 0:
        raise ValueError(answer.stderr.strip())
    return json.loads(answer.stdout)


def settings_of(context):
    """The settings as the planner will read them. The nodes' own reader is asked, so that the two cannot differ."""
    return ask(context, "settings")


def fleet_of(context):
    return settings_of(context)["robot_names"]


def node(context, executable, overrides, **options):
    """Every node starts from the planner's settings, so a file keyed by the planner's name alone serves them all."""
    inherited = {name: value for name, value in settings_of(context).items() if value not in ("", [])}
    return Node(
        package="crackfleet",
        executable=executable,
        namespace=argument(context, "namespace") or None,
        parameters=[inherited, *parameters_of(context, **overrides)],
        output="screen",
        **options,
    )


def planner(context, **overrides):
    """Its end is the end of the launch: without it nothing moves."""
    return node(context, "planner", overrides, on_exit=Shutdown())


def followers(context, **overrides):
    """One process a robot, or one for all of a large fleet."""
    names = fleet_of(context)
    if len(names) > MOST_FOLLOWER_PROCESSES:
        return [node(context, "follower", {**overrides, "robot": names})]
    return [node(context, "follower", {**overrides, "robot": [name]}, name=f"{name}_follower") for name in names]


def survey(context, **overrides):
    """A map that cannot be read ends the launch."""
    return node(context, "survey", overrides, on_exit=Shutdown())


def rviz(context, use_sim_time=False):
    """RViz if it was asked for, as a list of one node or none."""
    if not is_set(context, "rviz"):
        return []
    return [
        Node(
            package="rviz2",
            executable="rviz2",
            namespace=argument(context, "namespace") or None,
            arguments=["-d", shared_file("config", "crackfleet.rviz")],
            parameters=[{"use_sim_time": use_sim_time}],
        )
    ]
