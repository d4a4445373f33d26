"""Calls a node's services with a reader that can never be matched, so that each reply times out as on a slow link."""

import sys
import time

import rclpy
from action_msgs.srv import CancelGoal
from crackfleet.action import RunMission
from rcl_interfaces.srv import ListParameters
from rclpy.qos import DurabilityPolicy, QoSProfile
from std_srvs.srv import Trigger

rclpy.init(args=sys.argv)
node = rclpy.create_node("deaf_caller")
unmatchable = QoSProfile(depth=10, durability=DurabilityPolicy.TRANSIENT_LOCAL)
services = {
    "crackfleet_planner/pause": Trigger,
    "crackfleet_planner/run_mission/_action/send_goal": RunMission.Impl.SendGoalService,
    "crackfleet_planner/run_mission/_action/cancel_goal": CancelGoal,
    "crackfleet_follower/list_parameters": ListParameters,
}
calls = [(node.create_client(kind, name, qos_profile=unmatchable), kind.Request()) for name, kind in services.items()]
for _ in range(400):
    for client, request in calls:
        client.call_async(request)
    time.sleep(0.5)
