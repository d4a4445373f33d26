"""A client of the planner that shares no code with it: a drone, and robots that heed only path and mode.

It publishes a full-size grid, drives the robots on its own clock, and prints what it saw as JSON.
"""

import array
import json
import time

import numpy as np
import rclpy
from crackfleet.msg import FleetStatus, TaskMode
from geometry_msgs.msg import PoseStamped
from nav_msgs.msg import OccupancyGrid, Path
from rcl_interfaces.srv import GetParameters, SetParameters
from rclpy.parameter import Parameter
from rclpy.qos import DurabilityPolicy, QoSProfile
from rclpy.time import Time
from rosgraph_msgs.msg import Clock
from std_srvs.srv import Trigger
from visualization_msgs.msg import MarkerArray

WIDTH, HEIGHT, RESOLUTION = 3048, 2896, 0.01
CRACKS = [((3, 4), (9, 7)), ((9, 7), (12, 5)), ((20, 22), (26, 17)), ((6, 24), (6, 19)), ((22, 4), (22.5, 8))]
SPEEDS = {TaskMode.IDLE: 0.0, TaskMode.EXPLORE: 1.2, TaskMode.FILL: 0.4}
STEP = 0.05
LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)


def seconds(stamp):
    return Time.from_msg(stamp).nanoseconds / 1e9


def grid_of(cells, width=WIDTH, height=HEIGHT):
    grid = OccupancyGrid()
    grid.header.frame_id = "map"
    grid.info.width, grid.info.height, grid.info.resolution = width, height, RESOLUTION
    grid.data = array.array("b", cells.tobytes())
    return grid


def cracked_deck():
    cells = np.zeros((HEIGHT, WIDTH), np.int8)
    for start, end in CRACKS:
        for column, row in (np.linspace(start, end, 3000) / RESOLUTION).astype(int):
            cells[row - 1 : row + 2, column - 1 : column + 2] = 100
    return cells


class Robot:
    def __init__(self, node, name):
        self.corners, self.times, self.order, self.driven = None, [], None, 0.0
        self.modes, self.trail = set(), []
        self.poses = node.create_publisher(PoseStamped, f"{name}/pose", 10)
        node.create_subscription(Path, f"{name}/path", self.take_path, LATCHED)
        node.create_subscription(TaskMode, f"{name}/task_mode", self.take_order, 10)

    def take_path(self, path):
        if path.poses:
            self.corners = np.array([(pose.pose.position.x, pose.pose.position.y) for pose in path.poses])
            self.marks = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(self.corners, axis=0), axis=1))])
            self.times = [seconds(pose.header.stamp) - seconds(path.header.stamp) for pose in path.poses]
            self.frame, self.driven = path.header.frame_id, 0.0

    def take_order(self, order):
        self.order = order
        self.modes.add(order.mode)

    def step(self, stamp):
        if self.corners is None:
            return
        mode = self.order.mode if self.order else TaskMode.IDLE
        self.driven += SPEEDS[mode] * STEP
        pose = PoseStamped()
        pose.header.stamp, pose.header.frame_id = stamp, "map"
        x, y = (float(np.interp(self.driven, self.marks, self.corners[:, axis])) for axis in (0, 1))
        pose.pose.position.x, pose.pose.position.y = x, y
        self.poses.publish(pose)
        self.trail.append((x, y, mode))


class Client:
    def __init__(self):
        self.node = rclpy.create_node("client")
        self.now, self.status = 0.0, FleetStatus()
        self.clock = self.node.create_publisher(Clock, "/clock", 10)
        self.drone = self.node.create_publisher(OccupancyGrid, "crack_map", 1)
        self.robots = [Robot(self.node, f"robot_{number}") for number in (1, 2, 3)]
        self.node.create_subscription(FleetStatus, "fleet_status", lambda status: setattr(self, "status", status), 10)

    def run_until(self, is_done):
        """Time moves on only as fast as the planner keeps up, so a slow machine changes nothing."""
        while not is_done():
            self.now += STEP
            stamp = Time(nanoseconds=round(self.now * 1e9)).to_msg()
            self.clock.publish(Clock(clock=stamp))
            for robot in self.robots:
                robot.step(stamp)
            deadline = time.monotonic() + 1
            while time.monotonic() < deadline and not all(map(self.is_answered, self.robots)):
                rclpy.spin_once(self.node, timeout_sec=0.02)
            if self.status.state != "running" or self.status.replanning:
                time.sleep(STEP)

    def is_answered(self, robot):
        return robot.order is not None and seconds(robot.order.header.stamp) > self.now - STEP / 2

    def call(self, service_type, name, request):
        service = self.node.create_client(service_type, f"crackfleet_planner/{name}")
        self.run_until(service.service_is_ready)
        answer = service.call_async(request)
        self.run_until(answer.done)
        return answer.result()

    def refusal_of(self, grid):
        before = self.status.survey_error
        self.drone.publish(grid)
        self.run_until(lambda: self.status.survey_error != before)
        return {"error": self.status.survey_error, "state": self.status.state}


def farthest(points, trail):
    """The greatest distance from one of the points to its nearest place on the trail."""
    return max(float(np.linalg.norm(trail - point, axis=1).min()) for point in points)


def main():
    rclpy.init()
    client, cells, seen = Client(), cracked_deck(), {}
    robots = client.robots
    client.run_until(lambda: client.status.state == "waiting" and client.drone.get_subscription_count() > 0)
    client.drone.publish(grid_of(cells))
    client.run_until(lambda: client.status.state == "ready" and all(robot.trail for robot in robots))
    seen["paths"] = [{"frame": robot.frame, "corners": robot.corners.tolist(), "times": robot.times} for robot in robots]

    few = np.zeros(12, np.int8)
    seen["refusals"] = [client.refusal_of(grid) for grid in (OccupancyGrid(), grid_of(few), grid_of(few - 1, 4, 3))]
    seen["pathsKept"] = [robot.corners.tolist() for robot in robots] == [path["corners"] for path in seen["paths"]]
    values = client.call(GetParameters, "get_parameters", GetParameters.Request(names=["robots", "sensor_radius"]))
    seen["parameters"] = [values.values[0].integer_value, values.values[1].double_value]
    change = SetParameters.Request(parameters=[Parameter("robots", value=5).to_parameter_msg()])
    seen["changeRefused"] = client.call(SetParameters, "set_parameters", change).results[0].reason

    seen["modesBeforeStart"] = sorted(set.union(*(robot.modes for robot in robots)))
    seen["started"] = client.call(Trigger, "start", Trigger.Request()).success
    client.run_until(lambda: client.status.state in ("complete", "incomplete"))
    trail = np.array([place for robot in robots for place in robot.trail])
    rows, columns = np.nonzero(cells)
    ground = [(x, y) for x in np.linspace(0, WIDTH, 60) for y in np.linspace(0, HEIGHT, 60)]
    filling = trail[trail[:, 2] == TaskMode.FILL, :2]
    markers = []
    every_layer = QoSProfile(depth=10, durability=DurabilityPolicy.TRANSIENT_LOCAL)
    client.node.create_subscription(MarkerArray, "markers", lambda layer: markers.extend(layer.markers), every_layer)
    client.run_until(lambda: any(marker.points for marker in markers))
    seen["markerFrames"] = sorted({marker.header.frame_id for marker in markers if marker.points})
    seen["state"] = client.status.state
    seen["farthestCrack"] = farthest((np.column_stack([columns, rows]) + 0.5) * RESOLUTION, filling)
    seen["farthestGround"] = farthest(np.array(ground) * RESOLUTION, trail[:, :2])
    seen["filledMetres"] = len(filling) * SPEEDS[TaskMode.FILL] * STEP
    print(json.dumps(seen))


main()
