"""A robot with a gantry that shares no code with the project. It turns as it drives, and keeps the simulated clock.

Its gantry lags, and tells its place on nozzle_state. It takes cmd_vel, nozzle and nozzle_command. When its input is closed, it prints its true track and strokes as a plan file.
"""

import cmath
import json
import select
import sys
import time

import rclpy
from crackfleet.msg import NozzleCommand, TaskMode
from geometry_msgs.msg import Twist
from nav_msgs.msg import Odometry
from rclpy.time import Time
from rosgraph_msgs.msg import Clock
from std_msgs.msg import Bool

NAME = "robot_1"
STEP, REACH, GANTRY_SPEED, TURN_PER_METRE = 0.02, 0.44, 1.5, 0.4
LONGEST_SILENCE, GANTRY_LAG, SUBSTEPS = 0.2, 0.1, 10


def capped(vector, greatest):
    return vector if abs(vector) <= greatest else vector * greatest / abs(vector)


class Robot:
    """Places and velocities are complex numbers."""

    def __init__(self, node):
        self.node, self.now, self.latest = node, 1.0, {}
        self.place, self.yaw, self.offset, self.was_open = 1 + 1j, 0.7, 0j, False
        self.waypoints, self.strokes = [], []
        self.clock = node.create_publisher(Clock, "/clock", 10)
        self.odometry = node.create_publisher(Odometry, f"{NAME}/odom", 10)
        self.gantry = node.create_publisher(NozzleCommand, f"{NAME}/nozzle_state", 10)
        for kind, topic in {Twist: "cmd_vel", Bool: "nozzle", NozzleCommand: "nozzle_command", TaskMode: "task_mode"}.items():
            node.create_subscription(kind, f"{NAME}/{topic}", self.hear, 10)

    def hear(self, message):
        self.latest[type(message)] = message

    def age_of(self, kind):
        return self.now - Time.from_msg(self.latest[kind].header.stamp).nanoseconds / 1e9 if kind in self.latest else 1e9

    def report(self):
        stamp = Time(nanoseconds=round(self.now * 1e9)).to_msg()
        self.clock.publish(Clock(clock=stamp))
        state = NozzleCommand(x=self.offset.real, y=self.offset.imag, open=self.was_open)
        state.header.stamp = stamp
        self.gantry.publish(state)
        message = Odometry()
        message.header.stamp, message.header.frame_id = stamp, "map"
        pose, half_turn = message.pose.pose, cmath.rect(1, self.yaw / 2)
        pose.position.x, pose.position.y = self.place.real, self.place.imag
        pose.orientation.z, pose.orientation.w = half_turn.imag, half_turn.real
        self.odometry.publish(message)

    def await_commands(self):
        """Time waits for the follower and the planner, so a slow machine changes nothing."""
        for patience, age in ((0.1, STEP / 2), (1, 2.5 * STEP)):
            deadline = time.monotonic() + patience
            while time.monotonic() < deadline and (self.age_of(NozzleCommand) > age or self.age_of(TaskMode) > 0.2):
                rclpy.spin_once(self.node, timeout_sec=0.01)
        for _ in range(len(self.latest)):
            rclpy.spin_once(self.node, timeout_sec=0)

    def move(self):
        age = self.age_of(NozzleCommand)
        is_heard = age <= LONGEST_SILENCE
        gantry, linear = self.latest.get(NozzleCommand), self.latest.get(Twist, Twist()).linear
        is_open = is_heard and gantry.open
        if is_open and not self.was_open:
            self.strokes.append([self.nozzle()])
        mode = "fill" if is_open or self.latest.get(Bool, Bool()).data else "explore"
        if self.latest.get(TaskMode, TaskMode()).transit and mode != "fill":
            mode = "transit"
        self.waypoints.append({"x": self.place.real, "y": self.place.imag, "t": self.now, "mode": mode})

        stride = complex(linear.x, linear.y) * STEP if is_heard else 0j
        turn = TURN_PER_METRE * abs(stride)
        self.place += stride * cmath.rect(1, self.yaw + turn / 2)
        self.yaw += turn
        for substep in range(SUBSTEPS if is_heard else 0):
            wanted = complex(gantry.x, gantry.y) + complex(gantry.x_rate, gantry.y_rate) * (age + STEP * substep / SUBSTEPS)
            self.offset += capped((capped(wanted, REACH) - self.offset) / GANTRY_LAG, GANTRY_SPEED) * STEP / SUBSTEPS
        self.now += STEP
        if is_open:
            self.strokes[-1].append(self.nozzle())
        self.was_open = is_open

    def nozzle(self):
        place = self.place + self.offset * cmath.rect(1, self.yaw)
        return {"x": place.real, "y": place.imag, "t": self.now}


def main():
    rclpy.init()
    robot = Robot(rclpy.create_node("gantry_robot"))
    while True:
        robot.report()
        robot.await_commands()
        robot.move()
        # Planning and the operator take real time, so the clock keeps to that while the robot is idle.
        is_idle = robot.latest.get(TaskMode, TaskMode()).mode == TaskMode.IDLE
        if select.select([sys.stdin], [], [], STEP if is_idle else 0)[0]:
            break
    track = {"name": NAME, "waypoints": robot.waypoints, "strokes": robot.strokes}
    print(json.dumps({"format": 1, "frame_id": "map", "robots": [track], "turned": robot.yaw}))


main()
