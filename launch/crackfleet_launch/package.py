"""The installed package's files and executables. What they can decide is asked of them, not written again here."""

import json
import os
import subprocess

from ament_index_python.packages import PackageNotFoundError, get_package_prefix, get_package_share_directory


def config_file(name):
    return os.path.join(get_package_share_directory("crackfleet"), "config", name)


def executable(name):
    return os.path.join(get_package_prefix("crackfleet"), "lib", "crackfleet", name)


def ask(name, *arguments):
    """Runs an executable and returns the JSON that it prints. Its refusal ends the launch, with status 1."""
    answer = subprocess.run([executable(name), *arguments], capture_output=True, text=True, check=False)
    if answer.returncode != 0:
        raise RuntimeError(answer.stderr.strip())
    return json.loads(answer.stdout)


def required(package):
    """The name of another package, if it is installed. launch_ros would miss it only after starting other nodes."""
    try:
        get_package_prefix(package)
    except PackageNotFoundError:
        debian_name = f"ros-{os.environ.get('ROS_DISTRO', '<distro>')}-{package.replace('_', '-')}"
        raise RuntimeError(f"The ROS package {package} is missing: apt install {debian_name}") from None
    return package
