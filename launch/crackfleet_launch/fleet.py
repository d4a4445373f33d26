"""The nodes of a mission."""

import json
import os

from launch.actions import Shutdown
from launch_ros.actions import Node
from launch_ros.utilities import make_namespace_absolute, prefix_namespace
from rclpy.validate_namespace import validate_namespace

from .arguments import names_passed_to
from .package import ask, config_file, required

# Under ROS_AUTOMATIC_DISCOVERY_RANGE=LOCALHOST only 32 processes find each other, and each takes 90 MB.
MOST_FOLLOWER_PROCESSES = 8
RESPAWN_DELAY_S = 2.0
BAD_INPUT = 2


def end_launch(event, context):
    """The `on_exit` of a node that the mission cannot do without. Only an exception gives a status other than 0."""
    if context.is_shutdown:
        return None
    if event.returncode != 0:
        raise RuntimeError(f"{event.process_name} ended with status {event.returncode}.")
    return Shutdown()


def end_launch_on_bad_input(event, context):
    """The `on_exit` of a node that is started again, which would not mend its input."""
    return end_launch(event, context) if event.returncode == BAD_INPUT else None


class Fleet:
    """Making one checks the arguments, the settings and the map."""

    def __init__(self, context, launch_file, own_arguments, setting_arguments, is_simulation, is_on_robot):
        values = context.launch_configurations
        self.arguments = {argument.name: values[argument.name] for argument in own_arguments}
        self.use_sim_time = self.is_set("use_sim_time")
        self._respawns = "respawn" in self.arguments and self.is_set("respawn")
        self._config = os.path.abspath(os.path.expanduser(self.arguments["config"]))
        self._namespace = self.arguments["namespace"] or None
        namespace = make_namespace_absolute(prefix_namespace(values.get("ros_namespace"), self._namespace)) or "/"
        validate_namespace(namespace)

        names = [argument.name for argument in setting_arguments] + names_passed_to(launch_file, context)
        given = {name: values[name] for name in names if values.get(name) and name not in self.arguments}
        launch = {"config": self._config, "namespace": namespace, "arguments": given, "ownNames": [*self.arguments]}
        launch.update(isOnRobot=is_on_robot, respawns=self._respawns)
        if is_simulation:
            launch["sampleMap"] = config_file("sample-site.geojson")
        self.settings = ask("launch_settings", json.dumps(launch))
        # The map is among them for a simulation's sake, as the settings file may name an empty one.
        self._overrides = {name: self.settings[name] for name in [*given, "map"]}

    def is_set(self, name):
        value = self.arguments[name].lower()
        if value not in ("true", "false", "1", "0"):
            raise ValueError(f"{name} is '{value}', but must be true or false.")
        return value in ("true", "1")

    def package_node(self, package, executable, **options):
        return Node(package=required(package), executable=executable, namespace=self._namespace, **options)

    def node(self, executable, overrides=None, on_exit=end_launch, **options):
        """Each starts from the planner's settings, so a file keyed by the planner's name alone serves them all."""
        overrides = {**self._overrides, "use_sim_time": self.use_sim_time, **(overrides or {})}
        parameters = [_as_parameters(self.settings), self._config, _as_parameters(overrides)]
        if self._respawns:
            on_exit = on_exit and end_launch_on_bad_input
            options.update(respawn=True, respawn_delay=RESPAWN_DELAY_S)
        return self.package_node(
            "crackfleet", executable, parameters=parameters, output="screen", on_exit=on_exit, **options
        )

    def followers(self, names=None, on_exit=None):
        """One process a robot, or one for all of a large fleet. By default the launch outlives any of them."""
        names = names or self._overrides.get("robot") or self.settings["robot_names"]
        if len(names) > MOST_FOLLOWER_PROCESSES:
            return [self.node("follower", {"robot": names}, on_exit)]
        return [self.node("follower", {"robot": [name]}, on_exit, name=f"{name}_follower") for name in names]

    def rviz(self):
        """RViz if it was asked for, as a list of one node or none."""
        if not self.is_set("rviz"):
            return []
        view = ["-d", config_file("crackfleet.rviz")]
        # The frame of the markers is on the fleet's own tf_static.
        options = {"parameters": [{"use_sim_time": self.use_sim_time}], "remappings": [("/tf_static", "tf_static")]}
        return [self.package_node("rviz2", "rviz2", arguments=view, **options)]


def _as_parameters(settings):
    """launch_ros takes no empty list, and the nodes read empty text as one."""
    return {name: "" if value == [] else value for name, value in settings.items()}
