"""What the scripts that command the planner share."""

import rclpy
from crackfleet.msg import FleetStatus


class PlannerClient:
    def __init__(self, name):
        self.node = rclpy.create_node(name)
        self.statuses, self.services = [FleetStatus()], {}
        self.node.create_subscription(FleetStatus, "fleet_status", self.statuses.append, 10)

    def until(self, is_done):
        while not is_done():
            rclpy.spin_once(self.node, timeout_sec=0.05)

    def status(self, test):
        """The first from now on that passes the test."""
        seen = len(self.statuses)
        self.until(lambda: len(self.statuses) > seen and test(self.statuses[-1]))
        return self.statuses[-1]

    def outcome(self, future):
        self.until(future.done)
        return future.result()

    def call(self, kind, name, /, **fields):
        if name not in self.services:
            self.services[name] = self.node.create_client(kind, f"crackfleet_planner/{name}")
        self.until(self.services[name].service_is_ready)
        return self.outcome(self.services[name].call_async(kind.Request(**fields)))
