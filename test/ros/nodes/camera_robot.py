"""A robot with a tilted, distorted camera, which drives over a crack at 1.2 m/s. Its transforms come 0.1 s late.

It keeps the simulated clock, sends masks of 640 x 480 until it has LOOKS answers, and prints those as JSON.
"""

import array
import json
import math
import os

import numpy as np
import rclpy
from crackfleet.msg import CrackSurvey
from geometry_msgs.msg import TransformStamped
from rclpy.qos import DurabilityPolicy, QoSProfile
from rclpy.time import Time
from rosgraph_msgs.msg import Clock
from sensor_msgs.msg import CameraInfo, Image
from tf2_msgs.msg import TFMessage

LOOKS = int(os.environ.get("LOOKS", 30))
PERIOD, SPEED, HEIGHT, TILT, FOCUS, BARREL, CRACK_WIDTH = 0.1, 1.2, 1.1, 0.5, 450.0, -0.2, 0.012


def crack_y(x):
    return 2 + 0.3 * np.sin(2 * x)


def pose_at(time):
    return SPEED * time, 2.0, 0.2 * math.sin(time)


def stamp_of(time):
    return Time(nanoseconds=round(time * 1e9)).to_msg()


def transform(time, parent, child, place, turn):
    message = TransformStamped(child_frame_id=child)
    message.header.stamp, message.header.frame_id = stamp_of(time), parent
    shift, rotation = message.transform.translation, message.transform.rotation
    shift.x, shift.y, shift.z = place
    rotation.x, rotation.y, rotation.z, rotation.w = turn
    return TFMessage(transforms=[message])


def mask_at(time):
    """Projects the crack into the picture."""
    x, y, yaw = pose_at(time)
    along, across = np.meshgrid(np.arange(x - 0.4, x + 2, 0.001), np.linspace(-0.4, 0.4, 9) * CRACK_WIDTH)
    normal = 1j * np.exp(1j * np.arctan(0.6 * np.cos(2 * along)))
    place = (along + 1j * crack_y(along) + across * normal - complex(x, y)) * np.exp(-1j * yaw)
    depth = place.real * math.sin(TILT) + HEIGHT * math.cos(TILT)
    ray = (-place.imag + 1j * (HEIGHT * math.sin(TILT) - place.real * math.cos(TILT))) / depth
    pixel = FOCUS * ray * (1 + BARREL * abs(ray) ** 2) + complex(320, 240)
    column, row = np.rint(pixel.real).astype(int), np.rint(pixel.imag).astype(int)
    inside = (abs(ray) < 1.1) & (column >= 0) & (column < 640) & (row >= 0) & (row < 480)
    mask = np.zeros((480, 640), np.uint8)
    mask[row[inside], column[inside]] = 255
    return array.array("B", mask.tobytes())


def main():
    rclpy.init()
    node, looks = rclpy.create_node("camera_robot"), []
    node.create_subscription(CrackSurvey, "robot_1/measured_detections", looks.append, 10)
    clock, moving = node.create_publisher(Clock, "/clock", 10), node.create_publisher(TFMessage, "/tf", 100)
    fixed = node.create_publisher(TFMessage, "/tf_static", QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL))
    masks, infos = node.create_publisher(Image, "robot_1/crack_mask", 5), node.create_publisher(CameraInfo, "robot_1/camera_info", 5)
    cosine, sine = (math.sqrt(0.5) * part(TILT / 2) for part in (math.cos, math.sin))
    fixed.publish(transform(0, "base", "optical", (0.0, 0.0, HEIGHT), (cosine, -cosine, sine, -sine)))
    info = CameraInfo(width=640, height=480, distortion_model="plumb_bob", d=[BARREL, 0.0, 0.0, 0.0, 0.0])
    info.k = [FOCUS, 0.0, 320.0, 0.0, FOCUS, 240.0, 0.0, 0.0, 1.0]
    now = 1.0

    def step():
        nonlocal now
        now += PERIOD
        clock.publish(Clock(clock=stamp_of(now)))
        for time in now - PERIOD - np.array([0.07, 0.02]):
            x, y, yaw = pose_at(time)
            moving.publish(transform(time, "map", "base", (x, y, 0.0), (0.0, 0.0, math.sin(yaw / 2), math.cos(yaw / 2))))
        image = Image(width=640, height=480, step=640, encoding="mono8", data=mask_at(now))
        image.header.stamp, image.header.frame_id = stamp_of(now), "optical"
        infos.publish(info)
        masks.publish(image)

    node.create_timer(PERIOD, step)
    while len(looks) < LOOKS:
        rclpy.spin_once(node)
    cracks = [crack for look in looks for crack in look.cracks]
    print(json.dumps([{"width": each.width, "line": [{"x": p.x, "y": p.y} for p in each.line.points]} for each in cracks]))


main()
