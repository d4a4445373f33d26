"""What the launch files share."""

import os

from launch import LaunchDescription
from launch.actions import OpaqueFunction

from .arguments import declare_arguments, rviz_argument
from .fleet import Fleet
from .isolation import keep_to_this_machine


def fleet_launch(launch_file, nodes, own_arguments=(), is_simulation=False, is_on_robot=False, **defaults):
    """Checks the arguments and then starts `nodes(fleet)`. The `defaults` of arguments override the settings file."""
    if is_simulation:
        # A simulation starts by itself, and keeps away from the journal of a real mission.
        ros_home = os.environ.get("ROS_HOME") or os.path.expanduser("~/.ros")
        folder = os.path.join(ros_home, "crackfleet-simulation")
        defaults.update(auto_start="true", resume="false", output_folder=folder, use_sim_time="true")
        # Simulated robots have the usual topics, whatever the real ones call theirs.
        defaults.update(topics="[]")
    if not is_on_robot:
        own_arguments = [rviz_argument(), *own_arguments]
    own, settings = declare_arguments(own_arguments, defaults)

    def start(context):
        actions = nodes(Fleet(context, launch_file, own, settings, is_simulation, is_on_robot))
        return [*keep_to_this_machine(context), *actions] if is_simulation else actions

    return LaunchDescription([*own, *settings, OpaqueFunction(function=start)])
