# Settings for robots that run ros2_control's mecanum_drive_controller, each in a namespace of its own name.
# Written from the controller's source for Jazzy, and not tried on a robot.
#
# On each robot, give the controller this. With its default of 0 it takes a command of any age:
#
#   mecanum_drive_controller:
#     ros__parameters:
#       reference_timeout: 0.2
#
# It drops a command whose stamp is older than that, so run the follower on the robot, or keep the clocks in step.
# If a velocity smoother lies between, set its velocity_timeout to 0.2 and allow it sideways speed.
/**:
  ros__parameters:
    robot_names: [ant, bee]
    topics:
      - cmd_vel=mecanum_drive_controller/reference
      # This is in the odom frame. Your localiser must publish the transform from map to odom.
      - odom=mecanum_drive_controller/odometry
    stamped_cmd_vel: true

    # Measure these on your base.
    body_radius: 0.5
    explore_speed: 0.5
    fill_speed: 0.2
    acceleration_limit: 1.0
