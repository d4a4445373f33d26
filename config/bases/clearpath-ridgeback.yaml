# Settings for Clearpath's Ridgeback on Jazzy. Written from Clearpath's files, and not tried on a robot.
#
# cmd_vel passes through twist_mux, where the joystick outranks it, to platform_velocity_controller. On each robot,
# check that the controller's reference_timeout is 0.2 or less, but not 0. Clearpath sets 0.1. Its cmd_vel_timeout,
# where it has one, is 0.5: set that to 0.2. Run the follower on the robot, as an older command is dropped.
/**:
  ros__parameters:
    # Each robot's namespace, as in its robot.yaml.
    robot_names: [r100_0001, r100_0002]
    topics:
      # This is in the odom frame. Your localiser must publish the transform from map to odom, on <robot>/tf.
      - odom=platform/odom/filtered
      - battery=platform/bms/state
      - emergency_stop=platform/emergency_stop
    stamped_cmd_vel: true

    body_radius: 0.62 # The base is 0.96 by 0.79 m. Add whatever sticks out
    explore_speed: 1.2 # It is limited to 1.3 m/s
    acceleration_limit: 1.0 # Its controller's limit
