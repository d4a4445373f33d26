"""Keeps a simulation's commands from real robots of the same names, as `npm start` does."""

import json
import subprocess

from launch.actions import LogInfo, SetEnvironmentVariable, UnsetEnvironmentVariable

from .package import executable

_domain_holders = []


def keep_to_this_machine(context):
    """The actions that change the environment of all that is started after them. Refuses where none would do."""
    pipe = subprocess.PIPE
    # It holds the domain that it has claimed for as long as this process keeps its input open.
    holder = subprocess.Popen(
        [executable("isolation")], env=dict(context.environment), stdin=pipe, stdout=pipe, stderr=pipe, text=True
    )
    _domain_holders.append(holder)
    answer = holder.stdout.readline()
    if not answer:
        raise RuntimeError(holder.stderr.read().strip())
    # The domain is named even if it is the user's own, as another terminal may not have it.
    changes = {"ROS_DOMAIN_ID": context.environment.get("ROS_DOMAIN_ID"), **json.loads(answer)}
    actions = [
        UnsetEnvironmentVariable(name) if value is None else SetEnvironmentVariable(name, value)
        for name, value in changes.items()
    ]
    joining = " ".join(
        [f"-u {name}" for name, value in changes.items() if value is None]
        + [f"{name}={value}" for name, value in changes.items() if value and name.startswith(("ROS_", "RMW_"))]
    )
    return [*actions, LogInfo(msg=f"The simulation keeps to this machine. To reach it: env {joining} ros2 ...")]
