"""The launch arguments: a few of the launch files' own, and one for each setting in the schema."""

import os

from launch.actions import DeclareLaunchArgument, IncludeLaunchDescription
from launch.utilities import normalize_to_list_of_substitutions, perform_substitutions

from .package import ask, config_file

SHARED = {
    "config": "The settings file. Any setting can also be given as an argument, which overrides the file",
    "namespace": "A namespace for the whole fleet",
    "use_sim_time": "Take the time from /clock",
}


def rviz_argument():
    return DeclareLaunchArgument("rviz", default_value="false", description="Open RViz on the mission")


def respawn_argument():
    return DeclareLaunchArgument("respawn", default_value="false", description="Start a node again when it dies")


def declare_arguments(own_arguments, defaults):
    """Returns the launch file's own, and the settings'. A setting that is left empty is left to the settings file."""
    defaults = {"config": config_file("crackfleet.yaml"), "use_sim_time": "false", **defaults}

    def declare(descriptions):
        return [
            DeclareLaunchArgument(name, default_value=defaults.get(name, ""), description=description)
            for name, description in descriptions.items()
        ]

    return [*declare(SHARED), *own_arguments], declare(ask("launch_settings"))


def names_passed_to(launch_file, context):
    """The arguments given to this very file, on the command line or where another launch file includes it.

    The context cannot tell: it also holds the arguments of every launch file round this one.
    """

    def search(entity):
        source = entity.launch_description_source if isinstance(entity, IncludeLaunchDescription) else None
        if source and os.path.abspath(source.location) == os.path.abspath(launch_file):
            for name, _ in entity.launch_arguments:
                yield perform_substitutions(context, normalize_to_list_of_substitutions(name))
        else:
            for inner in entity.describe_sub_entities():
                yield from search(inner)

    root = getattr(context.locals.event, "launch_description", None)
    # ros2 launch passes --launch-prefix and its filter as arguments.
    return [name for name in (search(root) if root else []) if not name.startswith("launch-prefix")]
