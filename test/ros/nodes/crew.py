"""Works among two robots, as a crew would: stops, a barrier, a mask, a clogged nozzle and an early end of the shift.

The deck is 16 by 8 m. It prints what it saw as JSON.
"""

import json

import rclpy
from crackfleet.msg import Polyline, TaskMode
from crackfleet.srv import CommandRobot, KeepOut
from diagnostic_msgs.msg import DiagnosticArray
from geometry_msgs.msg import Point
from nav_msgs.msg import OccupancyGrid
from planner_client import PlannerClient
from rcl_interfaces.srv import SetParameters
from rclpy.parameter import Parameter
from rclpy.qos import DurabilityPolicy, QoSProfile, qos_profile_sensor_data
from std_msgs.msg import Bool
from std_srvs.srv import Trigger
from visualization_msgs.msg import Marker, MarkerArray

LATCHED = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)


class Crew(PlannerClient):
    def __init__(self):
        super().__init__("crew")
        node = self.node
        self.orders, self.diagnostics, self.drawn, self.is_in_field = [], [], {}, False
        node.create_subscription(TaskMode, "robot_2/task_mode", self.orders.append, 10)
        node.create_subscription(DiagnosticArray, "/diagnostics", self.diagnostics.append, 10)
        node.create_subscription(MarkerArray, "markers", self.see, 10)
        self.button = node.create_publisher(Bool, "robot_1/emergency_stop", LATCHED)
        self.mask = node.create_publisher(OccupancyGrid, "keep_out_mask", LATCHED)
        scanner = node.create_publisher(Bool, "robot_2/protective_stop", qos_profile_sensor_data)
        node.create_timer(0.1, lambda: scanner.publish(Bool(data=self.is_in_field)))

    def see(self, message):
        for marker in message.markers:
            if marker.ns == "keep-outs" and marker.id == 0:
                self.drawn = [point.x for point in marker.points] if marker.action == Marker.ADD else []

    def insist(self, kind, name, /, **fields):
        reply = self.call(kind, name, **fields)
        assert reply.success, f"{name} {fields}: {reply.message}"

    def command(self, robot, command, **fields):
        return self.call(CommandRobot, "command_robot", robot=robot, command=command, **fields)

    def set_speed_share(self, share):
        parameter = Parameter("speed_share", value=share).to_parameter_msg()
        return self.call(SetParameters, "set_parameters", parameters=[parameter]).results[0].successful

    def close_from(self, column):
        """All else is unknown."""
        grid = OccupancyGrid(data=[100 if cell % 16 >= column else -1 for cell in range(16 * 8)])
        grid.info.width, grid.info.height, grid.info.resolution = 16, 8, 1.0
        self.mask.publish(grid)

    def in_condition(self, index, condition):
        return self.status(lambda now: now.robots[index].condition == condition)

    def after(self, seconds):
        until = self.status(lambda now: True).header.stamp.sec + seconds + 1
        return self.status(lambda now: now.header.stamp.sec >= until)

    def ending(self):
        last = self.status(lambda now: now.state.endswith("complete"))
        farthest = max(robot.position.x for status in self.statuses for robot in status.robots if robot.position.x > 0)
        figures = {"progress": last.progress, "farthest": farthest, "places": places_of(last)}
        return {"state": last.state, "problem": last.problem, **figures}


def places_of(status):
    return [[robot.position.x, robot.position.y] for robot in status.robots]


def show_stops(crew, seen):
    crew.insist(Trigger, "start")
    crew.in_condition(1, "working")
    crew.button.publish(Bool(data=False))
    before, later = crew.after(0), crew.after(3)
    seen["emergency"] = {"condition": later.robots[0].condition, "places": [places_of(before), places_of(later)]}
    seen["emergency"]["diagnostic"] = crew.diagnostics[-1].status[1].message
    crew.insist(CommandRobot, "command_robot", robot="robot_1", command="release")
    crew.in_condition(0, "working")

    crew.is_in_field = True
    crew.in_condition(1, "stopped")
    before, later = crew.after(1), crew.after(3)
    seen["protective"] = {"condition": later.robots[1].condition, "places": [places_of(before), places_of(later)]}
    crew.is_in_field = False
    crew.in_condition(1, "working")


def show_withdrawal(crew, seen):
    filled = crew.statuses[-1].filled_points
    sealing = crew.status(lambda now: now.filled_points > filled + 5 and any(r.mode == TaskMode.FILL for r in now.robots))
    index = [robot.mode for robot in sealing.robots].index(TaskMode.FILL)
    name = sealing.robots[index].name
    crew.insist(CommandRobot, "command_robot", robot=name, command="withdraw", redo_seconds=1000.0)
    withdrawn = crew.in_condition(index, "withdrawn")
    seen["filledAroundWithdrawal"] = [sealing.filled_points, withdrawn.filled_points]
    crew.insist(CommandRobot, "command_robot", robot=name, command="rejoin")


def main():
    rclpy.init()
    crew, seen = Crew(), {}
    crew.button.publish(Bool(data=True))
    crew.status(lambda now: now.state == "ready" and [robot.condition for robot in now.robots] == ["stopped", "standing"])
    refusals = [crew.command("robot_1", "release"), crew.command("robot_9", "hold"), crew.command("robot_1", "dance")]
    seen["refusals"] = [reply.message for reply in refusals if not reply.success]
    barrier = Polyline(points=[Point(x=x, y=y) for x, y in [(8.0, -1.0), (9.0, -1.0), (9.0, 9.0), (8.0, 9.0)]])
    crew.insist(KeepOut, "keep_out", name="barrier", outline=barrier)
    crew.until(lambda: crew.drawn)
    crew.status(lambda now: now.state == "ready" and not now.replanning)

    # The robots crawl while the crew acts, so that they cannot finish first however slow this script is.
    seen["sharesTaken"] = [crew.set_speed_share(share) for share in (0.05, "fast", 0.1)]
    show_stops(crew, seen)
    seen["crawl"] = max(order.speed_limit for order in crew.orders)
    seen["sharesTaken"].append(crew.set_speed_share(1))
    seen["behindBarrier"] = crew.ending()

    crew.insist(KeepOut, "keep_out", name="barrier")
    crew.until(lambda: not crew.drawn)
    crew.close_from(13)
    crew.until(lambda: crew.drawn)
    crew.insist(Trigger, "start")
    crew.status(lambda now: any(robot.position.x > 8.5 for robot in now.robots))
    crew.set_speed_share(0.3)
    show_withdrawal(crew, seen)
    crew.insist(Trigger, "go_home")
    crew.set_speed_share(1)
    seen["sentHome"] = crew.ending()

    crew.insist(Trigger, "start")
    seen["behindMask"] = crew.ending()
    crew.close_from(16)
    crew.until(lambda: not crew.drawn)
    crew.insist(Trigger, "start")
    seen["finished"] = crew.ending()
    print(json.dumps(seen))


main()
